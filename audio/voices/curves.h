// The functions that turn a voice's modulation into its controls.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/units.h"

namespace tutti::audio {

/// 2^x for |x| <= 1/2, lowest power first. The error is below a float's own.
inline constexpr std::array<float, 7> kExp2Series{
    1.0F, 0.69314720670F, 0.24022650922F, 0.05550327227F, 0.00961805668F, 0.00134004282F, 0.00015461445F};

/// 2^x. Every target rounds these same steps the same way, so a voice's pitch, and with it its phase
/// after any time, is the same on all of them.
inline float exp2Everywhere(float x) noexcept {
    const float whole = std::nearbyint(x);
    const float f = x - whole;
    const float f2 = f * f;
    const auto& c = kExp2Series;
    const float high = (c[3] + c[4] * f) + (c[5] + c[6] * f) * f2;
    return std::ldexp(c[0] + ((c[1] + c[2] * f) + high * f2) * f, static_cast<int>(whole));
}

/// Rises from 0 at phase 0 to 1 at a quarter. 0 for a negative phase.
inline float triangle(float phase) noexcept {
    const float quarters = 4 * std::max(phase, 0.0F);
    return std::max(std::min(quarters, 2 - quarters), quarters - 4);
}

/// The slope of the convex curve, 40/96 for each decade.
inline constexpr float kConvexPerDoubling = 0.12542916F;

inline float convexAttack(float level) noexcept {
    return level > 0 ? std::max(0.0F, 1 + kConvexPerDoubling * std::log2(level)) : 0;
}

/// A step must fit 31 bits: eight octaves up. Twenty down is as good as standing still.
inline constexpr float kHighestPitch = 7.99F;
inline constexpr float kLowestPitch = -20;

/// The cutoffs that a sample rate allows, in the unit of VoiceLanes::cutoff.
struct CutoffRange {
    explicit CutoffRange(float sampleRate)
        : zeroCents(std::log2(std::numbers::pi_v<float> * kZeroCentsHertz / sampleRate)),
          lowest(zeroCents + 1500.0F / 1200),
          highest(std::min(zeroCents + 13500.0F / 1200, std::log2(std::numbers::pi_v<float> * 0.45F))) {}

    float zeroCents;
    float lowest;
    float highest;
};

}  // namespace tutti::audio
