// The definitions of the output kernels. The vector versions also use them for their last frames.
#pragma once

#include "audio/output/meter.h"
#include "base/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace tutti::audio::scalar {

inline int countQuiet(const float* left, const float* right, int frames, float threshold) {
    int count = 0;
    while (count < frames && std::abs(left[count]) <= threshold && std::abs(right[count]) <= threshold) {
        ++count;
    }
    return count;
}

inline Levels::Side measure(const float* samples, int frames) {
    Levels::Side side;
    for (int i = 0; i < frames; ++i) {
        side += {std::abs(samples[i]), static_cast<double>(samples[i]) * samples[i]};
    }
    return side;
}

/// The multipliers of MurmurHash3's final mix.
inline constexpr std::array<std::uint32_t, 2> kHashFactors{0x85EBCA6B, 0xC2B2AE35};

/// Four random bytes for a frame, two for each side. They repeat after 2^32 frames.
inline std::uint32_t noiseAt(Frame frame) {
    auto x = static_cast<std::uint32_t>(frame);
    x = (x ^ (x >> 16)) * kHashFactors[0];
    x = (x ^ (x >> 13)) * kHashFactors[1];
    return x ^ (x >> 16);
}

/// How samples of some number of bits are made.
struct Quantizer {
    explicit Quantizer(int bits)
        : scale(static_cast<float>(std::int64_t{1} << (bits - 1))),
          highest(std::min(scale - 1, 0x1.fffffep30F)),
          ditherStep(bits <= 16 ? 1.0F / 256 : 0) {}

    /// The difference of the two low bytes of `noise` is triangular, and spans a step either way.
    std::int32_t operator()(float sample, std::uint32_t noise) const {
        const int triangle = static_cast<int>(noise & 0xFF) - static_cast<int>((noise >> 8) & 0xFF);
        const float exact =
            (std::isnan(sample) ? 0 : sample) * scale + static_cast<float>(triangle) * ditherStep;
        return static_cast<std::int32_t>(std::lrint(std::clamp(exact, -scale, highest)));
    }

    float scale;
    /// For 32 bits, the last float under 2^31.
    float highest;
    float ditherStep;
};

template <class Integer>
void toIntegers(const float* left, const float* right, int frames, Frame position, int bits, std::byte* out) {
    const Quantizer quantize(bits);
    for (int i = 0; i < frames; ++i) {
        const std::uint32_t noise = noiseAt(position + i);
        const std::array frame{static_cast<Integer>(quantize(left[i], noise)),
                               static_cast<Integer>(quantize(right[i], noise >> 16))};
        std::memcpy(out + i * sizeof frame, frame.data(), sizeof frame);
    }
}

inline void toInt16(const float* left, const float* right, int frames, Frame position, std::byte* out) {
    toIntegers<std::int16_t>(left, right, frames, position, 16, out);
}

inline void toFloat(const float* left, const float* right, int frames, std::byte* out) {
    for (int i = 0; i < frames; ++i) {
        const std::array frame{left[i], right[i]};
        std::memcpy(out + i * sizeof frame, frame.data(), sizeof frame);
    }
}

}  // namespace tutti::audio::scalar
