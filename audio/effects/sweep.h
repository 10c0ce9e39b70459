#pragma once

#include "audio/effects/crossfade.h"
#include "base/units.h"

#include <cmath>
#include <cstdint>

namespace tutti::audio {

/// Moves a delay smoothly back and forth. The delay is a function of the frame alone: the phase is
/// an integer that wraps, so it is as exact after days as at the start.
struct Sweep {
    /// Phases are in 2^-64 turns.
    std::uint64_t phasePerFrame = 0;
    std::uint64_t startPhase = 0;
    /// The delay stays within `reach` frames of `centre`.
    float centre = 0;
    float reach = 0;
    bool triangle = false;

    /// `turns` is at least 0 and under 1.
    static std::uint64_t phaseOf(double turns) noexcept { return static_cast<std::uint64_t>(turns * 0x1p64); }

    /// Two parabolic arcs, which are close to a sine, or straight lines through the same peaks.
    float delayAt(Frame frame) const noexcept {
        const std::uint64_t phase = startPhase + phasePerFrame * static_cast<std::uint64_t>(frame);
        const float x = static_cast<float>(static_cast<std::int64_t>(phase)) * 0x1p-63F;
        return triangle ? centre + std::copysign(reach * (1 - std::abs(1 - 2 * std::abs(x))), x)
                        : centre + 4 * reach * x * (1 - std::abs(x));
    }

    Ramp delayIn(Frame blockStart) const noexcept {
        const float start = delayAt(blockStart);
        return {start, (delayAt(blockStart + kBlockFrames) - start) / kBlockFrames};
    }
};

/// The cubic through four neighbouring frames, `fraction` of the way from the third back to the
/// second. It stays accurate for fractions from -0.2 to 1.2.
inline float delayedBy(const float* taps, float fraction) noexcept {
    const float t = fraction;
    return taps[3] * (-t * (t - 1) * (t - 2) / 6) + taps[2] * ((t + 1) * (t - 1) * (t - 2) / 2) +
           taps[1] * (-(t + 1) * t * (t - 2) / 2) + taps[0] * ((t + 1) * t * (t - 1) / 6);
}

/// For a delay of `n` frames and a fraction, the first of the four taps is `n` + this many frames old.
inline constexpr int kOldestTap = 2;

}  // namespace tutti::audio
