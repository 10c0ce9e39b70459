#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "audio/buses.h"
#include "audio/target.h"
#include "audio/workers.h"
#include "queues/effect_settings.h"

namespace tutti::audio {

struct EffectContext {
    double sampleRate = 44100;
    Target target = bestTarget();
    Pace pace = Pace::Live;
};

/// One unit of the EffectChain. It is made from an EffectContext, and allocates only then.
class Effect {
public:
    virtual ~Effect() = default;
    /// Fades to the settings, if they are of a kind that it knows. Before the first block, and after clear(),
    /// they apply at once.
    virtual void set(const EffectSettings& settings) noexcept = 0;
    /// Cuts the tail.
    virtual void clear() noexcept = 0;
    /// True while nothing will be heard unless there is input.
    virtual bool idle() const noexcept = 0;
    /// True while it would only copy its input.
    virtual bool transparent() const noexcept { return false; }
    /// Call for every block, idle or not, with null for a silent `input`. Overwrites `output` and returns
    /// true, or writes nothing and returns false if that would be silence.
    virtual bool process(Frame blockStart, const Stereo* input, Stereo& output) noexcept = 0;
};

inline constexpr Stereo kSilentRows{};

inline bool isSilent(const Row& row) noexcept {
    if (row.back() != 0) {
        return false;
    }
    // Without a branch, so that it runs in vector registers.
    int sounding = 0;
    for (const float x : row) {
        sounding |= static_cast<int>(x != 0);
    }
    return sounding == 0;
}

/// An effect that holds nothing above this may forget it.
inline bool isQuiet(std::span<const float> frames) noexcept {
    constexpr float kQuietLevel = 1e-7F;
    return std::ranges::all_of(frames, [](float x) { return std::abs(x) < kQuietLevel; });
}

}  // namespace tutti::audio
