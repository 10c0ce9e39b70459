#pragma once

#include "audio/output/output_kernels.h"
#include "audio/target.h"
#include "base/units.h"

#include <cstddef>

namespace tutti::audio {

enum class SampleFormat { S16, S24, S32, Float, S8, U8, Double };

int bytesPerSample(SampleFormat format) noexcept;

constexpr bool isFloatingPoint(SampleFormat format) noexcept {
    return format == SampleFormat::Float || format == SampleFormat::Double;
}

/// Turns stereo sound into interleaved samples. Integers saturate, and 24 bits take three bytes.
/// 16 and 8 bits get triangular dither that depends only on the frame and the side, so the bytes are
/// the same on every run, on every target and however the frames are split between calls.
class PcmEncoder {
public:
    /// With one channel it keeps only the left side.
    PcmEncoder(SampleFormat format, Target target, bool bigEndian = false, int channels = 2);

    int bytesPerFrame() const noexcept { return channels_ * bytesPerSample(format_); }

    /// `position` is the number of the first frame. No buffer needs to be aligned.
    void encode(const float* left, const float* right, int frames, Frame position,
                std::byte* interleaved) const noexcept;

private:
    void encodeStereo(const float* left, const float* right, int frames, Frame position,
                      std::byte* interleaved) const noexcept;
    void encodePacked(const float* left, const float* right, int frames, Frame position,
                      std::byte* interleaved) const noexcept;

    SampleFormat format_;
    bool bigEndian_;
    int channels_;
    OutputKernels kernels_;
};

}  // namespace tutti::audio
