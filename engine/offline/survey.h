#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "midi/effects/memory.h"
#include "midi/effects/plan.h"
#include "midi/song/song.h"

namespace tutti::engine {

/// What a song asks of a synthesizer, as the front half understands it.
struct Survey {
    /// A sound that it plays notes with.
    struct Sound {
        int channel = 0;
        bool drums = false;
        int bank = 0;
        int program = 0;
        auto operator<=>(const Sound&) const = default;
    };

    /// An effect that is set up while it plays notes.
    struct Effect {
        Unit unit{};
        std::string_view name;
        midi::Fit fit{};
        auto operator<=>(const Effect&) const = default;
    };

    /// Those that its resets and system exclusive messages belong to.
    std::set<midi::Standard> standards;
    std::set<Sound> sounds;
    std::set<Effect> effects;
};

/// It walks the whole song.
Survey survey(const midi::Song& song);

}  // namespace tutti::engine
