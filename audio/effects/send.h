#pragma once

#include "base/units.h"

#include <algorithm>
#include <array>

namespace tutti::audio {

alignas(64) inline constexpr std::array<float, kBlockFrames> kSilentSend{};

inline bool isSilent(const float* send) noexcept {
    return send == nullptr || std::all_of(send, send + kBlockFrames, [](float x) { return x == 0; });
}

/// Keeps a setting in its range, which for NaN is `low`.
inline float within(float value, float low, float high) noexcept {
    return value > low ? std::min(value, high) : low;
}

}  // namespace tutti::audio
