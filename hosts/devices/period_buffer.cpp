#include "hosts/devices/period_buffer.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace tutti::devices {

namespace {

std::uint32_t encodeSample(float sample, const SampleLayout& layout) noexcept {
    if (layout.bits == 0) {
        return std::bit_cast<std::uint32_t>(sample);
    }
    const std::int64_t half = std::int64_t{1} << (layout.bits - 1);
    const std::int64_t value =
        std::clamp<std::int64_t>(std::llrint(sample * static_cast<double>(half)), -half, half - 1);
    return static_cast<std::uint32_t>(layout.isSigned ? value : value + half);
}

}  // namespace

PeriodBuffer::PeriodBuffer(int channels, int frames) : samples_(static_cast<std::size_t>(channels) * frames) {
    for (std::size_t start = 0; start < samples_.size(); start += frames) {
        channels_.push_back(&samples_[start]);
    }
}

void PeriodBuffer::pack(const SampleLayout& layout, int frames, std::byte* out) const noexcept {
    for (int channel = 0; channel < layout.channels; ++channel) {
        for (int frame = 0; frame < frames; ++frame) {
            const float sample = layout.channels == 1 ? (channels_[0][frame] + channels_[1][frame]) / 2
                                 : channel < std::ssize(channels_) ? channels_[channel][frame]
                                                                   : 0;
            const std::uint32_t word = encodeSample(sample, layout);
            const std::ptrdiff_t index =
                layout.interleaved ? frame * layout.channels + channel : channel * frames + frame;
            for (int byte = 0; byte < layout.bytes; ++byte) {
                const int place = layout.order == std::endian::little ? byte : layout.bytes - 1 - byte;
                out[index * layout.bytes + place] = static_cast<std::byte>(word >> (8 * byte));
            }
        }
    }
}

}  // namespace tutti::devices
