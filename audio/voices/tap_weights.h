// The definition of every interpolation but sinc.
#pragma once

#include <array>
#include <cstdint>

#include "audio/voices/lanes.h"

namespace tutti::audio {

/// Weights are 16-bit numbers, as the samples are, so a vector holds twice as many as it would floats.
inline constexpr int kWeightBits = 15;
inline constexpr std::int32_t kFullWeight = 1 << kWeightBits;

/// The weights of the frame before a position's own, of its own, and of the next two.
///
/// They add up to exactly kFullWeight, so their rounding acts only on the differences between frames. So it
/// grows with the frequency, as the spline's own error does.
inline std::array<std::int32_t, 4> tapWeights(Interpolation mode, std::int32_t fraction) noexcept {
    const std::int32_t t = fraction >> (kFractionBits - kWeightBits);
    const std::int32_t rest = kFullWeight - t;
    if (mode == Interpolation::None) {
        return {0, t < rest ? kFullWeight : 0, t < rest ? 0 : kFullWeight, 0};
    }
    if (mode == Interpolation::Linear) {
        return {0, rest, t, 0};
    }
    // The Catmull-Rom spline: a straight line, less t * (1 - t) / 2 times the interpolated second difference.
    const std::int32_t bend = t * rest >> (kWeightBits + 1);
    const std::int32_t late = (bend * t + kFullWeight / 2) >> kWeightBits;
    const std::int32_t early = bend - late;
    return {-early, rest + 2 * early - late, t + 2 * late - early, -late};
}

}  // namespace tutti::audio
