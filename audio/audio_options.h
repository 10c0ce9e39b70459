#pragma once

#include <array>
#include <cstdint>

#include "audio/target.h"
#include "audio/workers.h"
#include "base/units.h"

namespace tutti::audio {

struct AudioOptions {
    double sampleRate = 44100;
    Target target = bestTarget();
    /// Counting the one that renders.
    int threads = 1;
    Pace pace = Pace::Live;
    /// Stereo outputs, each with its own effects.
    int outputs = 1;
    int effectGroups = 1;
    /// Each below `outputs`.
    std::array<std::uint8_t, kMaxChannels> outputOfChannel{};
};

}  // namespace tutti::audio
