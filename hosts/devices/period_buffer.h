#pragma once

#include <bit>
#include <cstddef>
#include <span>
#include <vector>

namespace tutti::devices {

/// How a device wants its samples. The defaults are this machine's floats, frame after frame.
struct SampleLayout {
    int channels = 2;
    /// Otherwise one channel after another, each a period long.
    bool interleaved = true;
    /// 0 for a float. Otherwise those of an integer, which lies in the lowest of its bytes.
    int bits = 0;
    int bytes = sizeof(float);
    bool isSigned = true;
    std::endian order = std::endian::native;
};

/// One period of sound, as the synthesizer renders it.
class PeriodBuffer {
public:
    PeriodBuffer(int channels, int frames);
    PeriodBuffer(const PeriodBuffer&) = delete;
    PeriodBuffer& operator=(const PeriodBuffer&) = delete;

    std::span<float* const> channels() const noexcept { return channels_; }
    /// Writes the first `frames` in a device's form. A device of one channel gets the mean of left and right,
    /// and channels that the sound does not have are silent.
    void pack(const SampleLayout& layout, int frames, std::byte* out) const noexcept;

private:
    std::vector<float> samples_;
    std::vector<float*> channels_;
};

}  // namespace tutti::devices
