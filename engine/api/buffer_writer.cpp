#include "engine/api/buffer_writer.h"

#include <algorithm>
#include <functional>

namespace tutti::api {
namespace {

template <class Sample>
void copyStrided(const Sample* from, int fromStride, Sample* to, int toStride, int frames) noexcept {
    for (int frame = 0; frame < frames; ++frame) {
        to[frame * toStride] = from[frame * fromStride];
    }
}

}  // namespace

BufferWriter::BufferWriter(const engine::Settings& settings, int outputs)
    : outputs_(outputs),
      samples_(6 * outputs * kSpanFrames),
      floatLimiters_(settings, outputs, false),
      integerLimiters_(settings, outputs, true),
      floats_(audio::SampleFormat::Float, engine::targetFor(settings)),
      integers_(audio::SampleFormat::S16, engine::targetFor(settings)),
      pair_(2 * kSpanFrames) {
    for (int channel = 0; channel < 6 * outputs; ++channel) {
        channels_.push_back(&samples_[channel * kSpanFrames]);
    }
}

void BufferWriter::setLimiters(const engine::Settings& settings) {
    floatLimiters_ = {settings, outputs_, false};
    integerLimiters_ = {settings, outputs_, true};
}

void BufferWriter::mixDown(int wanted, int frames) noexcept {
    for (std::size_t channel = wanted; channel < channels().size(); ++channel) {
        float* mix = channels_[channel % 2];
        std::transform(mix, mix + frames, channels_[channel], mix, std::plus<>());
    }
}

void BufferWriter::deliver(const Buffers<float>& buffers, std::size_t at, int frames,
                           Frame position) noexcept {
    mixDown(buffers.channels, frames);
    if (buffers.channels <= 2 * outputs_) {
        floatLimiters_.process(channels().first(buffers.channels), frames);
    }
    if (buffers.stride() == 2) {
        floats_.encode(channels_[0], channels_[1], frames, position,
                       reinterpret_cast<std::byte*>(buffers.at(0, at)));
        return;
    }
    for (int channel = 0; channel < buffers.channels; ++channel) {
        copyStrided(channels_[channel], 1, buffers.at(channel, at), buffers.stride(), frames);
    }
}

void BufferWriter::deliver(const Buffers<std::int16_t>& buffers, std::size_t at, int frames,
                           Frame position) noexcept {
    mixDown(buffers.channels, frames);
    integerLimiters_.process(channels().first(buffers.channels), frames);
    const bool direct = buffers.stride() == 2;
    for (int left = 0; left < buffers.channels; left += 2) {
        integers_.encode(channels_[left], channels_[left + 1], frames, position,
                         reinterpret_cast<std::byte*>(direct ? buffers.at(0, at) : pair_.data()));
        for (int side = 0; side < 2 && !direct; ++side) {
            copyStrided(&pair_[side], 2, buffers.at(left + side, at), buffers.stride(), frames);
        }
    }
}

}  // namespace tutti::api
