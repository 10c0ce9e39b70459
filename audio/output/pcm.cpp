#include "audio/output/pcm.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace tutti::audio {
namespace {

static_assert(std::endian::native == std::endian::little, "the kernels store little-endian samples");

constexpr int kChunkFrames = 256;

/// Calls `act` with the bytes of a sample as a constant, for which its loop is compiled.
void forWidth(int bytes, const auto& act) {
    switch (bytes) {
    case 1:
        return act(std::integral_constant<int, 1>());
    case 2:
        return act(std::integral_constant<int, 2>());
    case 3:
        return act(std::integral_constant<int, 3>());
    case 4:
        return act(std::integral_constant<int, 4>());
    default:
        return act(std::integral_constant<int, 8>());
    }
}

template <int kBytes>
void keepLowBytes(const std::int32_t* samples, int count, std::int32_t offset, std::byte* packed) {
    for (int i = 0; i < count; ++i) {
        const std::int32_t sample = samples[i] + offset;
        std::memcpy(packed + i * kBytes, &sample, kBytes);
    }
}

}  // namespace

int bytesPerSample(SampleFormat format) noexcept {
    constexpr std::array<int, 7> kBytes{2, 3, 4, 4, 1, 1, 8};
    return kBytes[static_cast<std::size_t>(format)];
}

PcmEncoder::PcmEncoder(SampleFormat format, Target target, bool bigEndian, int channels)
    : format_(format), bigEndian_(bigEndian), channels_(channels), kernels_(outputKernelsFor(target)) {}

void PcmEncoder::encode(const float* left, const float* right, int frames, Frame position,
                        std::byte* interleaved) const noexcept {
    if (channels_ == 2) {
        return encodeStereo(left, right, frames, position, interleaved);
    }
    alignas(64) std::array<std::byte, 2 * sizeof(double) * kChunkFrames> both;
    for (int done = 0; done < frames; done += kChunkFrames) {
        const int count = std::min(kChunkFrames, frames - done);
        encodeStereo(left + done, right + done, count, position + done, both.data());
        forWidth(bytesPerSample(format_), [&](auto bytes) {
            for (std::ptrdiff_t i = 0; i < count; ++i) {
                std::memcpy(interleaved + (done + i) * bytes, both.data() + 2 * i * bytes, bytes);
            }
        });
    }
}

void PcmEncoder::encodeStereo(const float* left, const float* right, int frames, Frame position,
                              std::byte* interleaved) const noexcept {
    switch (format_) {
    case SampleFormat::S16:
        kernels_.toInt16(left, right, frames, position, interleaved);
        break;
    case SampleFormat::S32:
        kernels_.toInt32(left, right, frames, position, 32, interleaved);
        break;
    case SampleFormat::Float:
        kernels_.toFloat(left, right, frames, interleaved);
        break;
    case SampleFormat::Double:
        for (int i = 0; i < frames; ++i) {
            const std::array<double, 2> frame{left[i], right[i]};
            std::memcpy(interleaved + i * sizeof frame, frame.data(), sizeof frame);
        }
        break;
    case SampleFormat::S24:
    case SampleFormat::S8:
    case SampleFormat::U8:
        encodePacked(left, right, frames, position, interleaved);
        break;
    }
    if (bigEndian_) {
        forWidth(bytesPerSample(format_), [&](auto bytes) {
            for (std::ptrdiff_t i = 0; i < std::ptrdiff_t{2} * frames; ++i) {
                std::reverse(interleaved + i * bytes, interleaved + (i + 1) * bytes);
            }
        });
    }
}

void PcmEncoder::encodePacked(const float* left, const float* right, int frames, Frame position,
                              std::byte* interleaved) const noexcept {
    alignas(64) std::array<std::int32_t, 2 * kChunkFrames> wide;
    for (int done = 0; done < frames; done += kChunkFrames) {
        const int count = std::min(kChunkFrames, frames - done);
        kernels_.toInt32(left + done, right + done, count, position + done, 8 * bytesPerSample(format_),
                         reinterpret_cast<std::byte*>(wide.data()));
        std::byte* packed = interleaved + std::ptrdiff_t{2} * done * bytesPerSample(format_);
        if (format_ == SampleFormat::S24) {
            keepLowBytes<3>(wide.data(), 2 * count, 0, packed);
        } else {
            keepLowBytes<1>(wide.data(), 2 * count, format_ == SampleFormat::U8 ? 128 : 0, packed);
        }
    }
}

}  // namespace tutti::audio
