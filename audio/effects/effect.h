#pragma once

#include <algorithm>
#include <array>

#include "base/units.h"
#include "queues/effect_settings.h"

namespace tutti::audio {

/// One link of the EffectChain. It is made from a sample rate and a Target, and allocates only then.
class Effect {
public:
    virtual ~Effect() = default;
    /// Fades to settings of its own kind. Before the first block, and after clear(), they apply at once.
    virtual void set(const EffectSettings& settings) noexcept = 0;
    /// Cuts the tail.
    virtual void clear() noexcept = 0;
    /// True while nothing will be heard unless there is input.
    virtual bool idle() const noexcept = 0;
    /// Call for every block, idle or not, with 64-byte aligned buffers. `send` is the mono send of
    /// the block before, or null for silence. Overwrites `left` and `right` with the wet signal and
    /// returns true, or writes nothing and returns false while inactive or idle.
    virtual bool process(Frame blockStart, const float* send, float* left, float* right) noexcept = 0;
};

alignas(64) inline constexpr std::array<float, kBlockFrames> kSilentSend{};

inline bool isSilent(const float* send) noexcept {
    return send == nullptr || std::all_of(send, send + kBlockFrames, [](float x) { return x == 0; });
}

/// Keeps a setting in its range, which for NaN is `low`.
inline float within(float value, float low, float high) noexcept {
    return value > low ? std::min(value, high) : low;
}

}  // namespace tutti::audio
