#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "audio/output/pcm.h"
#include "engine/synth/limiters.h"

namespace tutti::api {

/// A caller's buffers: one for all channels, or one for each.
template <class Sample>
struct Buffers {
    Sample* interleaved = nullptr;
    Sample* const* planar = nullptr;
    int channels = 2;

    Sample* at(int channel, std::size_t frame) const noexcept {
        return planar != nullptr ? planar[channel] + frame : interleaved + frame * channels + channel;
    }
    int stride() const noexcept { return planar != nullptr ? 1 : channels; }
};

/// Brings rendered sound into the form that a caller asked for, up to kSpanFrames at a time. It allocates
/// nothing after its construction.
class BufferWriter {
public:
    BufferWriter(const engine::Settings& settings, int outputs);

    /// After a change of rate.
    void setLimiters(const engine::Settings& settings);

    /// Where to render to. With `apart`, the reverb and the chorus have channels of their own.
    std::span<float* const> channels(bool apart = false) const noexcept {
        return std::span(channels_).first((apart ? 6 : 2) * static_cast<std::size_t>(outputs_));
    }
    /// Writes what was rendered to the frames from `at` on. `position` is where it began on the clock.
    void deliver(const Buffers<float>& buffers, std::size_t at, int frames, Frame position) noexcept;
    void deliver(const Buffers<std::int16_t>& buffers, std::size_t at, int frames, Frame position) noexcept;

private:
    /// If only two channels are wanted, adds all outputs to the first.
    void mixDown(int wanted, int frames) noexcept;

    int outputs_;
    std::vector<float> samples_;
    std::vector<float*> channels_;
    engine::Limiters floatLimiters_;
    engine::Limiters integerLimiters_;
    audio::PcmEncoder floats_;
    audio::PcmEncoder integers_;
    std::vector<std::int16_t> pair_;
};

}  // namespace tutti::api
