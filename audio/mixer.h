#pragma once

#include <span>

#include "audio/audio_options.h"
#include "audio/bus_kernels.h"
#include "audio/span.h"

namespace tutti::audio {

/// The last stage of rendering: adds the effects to the voices and applies the master gain.
class Mixer {
public:
    explicit Mixer(const AudioOptions& options);

    void rewind() noexcept { begunUntil_ = 0; }
    void setSampleRate(double sampleRate) noexcept;

    /// Writes the frames [from, to) of the span to `channels`, left and right of each output, starting
    /// at index `at` of each. Three times as many channels get the outputs without their reverb and chorus,
    /// then the reverbs, then the choruses; but what has been through an equalizer stays in the first.
    void mix(Span& span, Frame from, Frame to, std::span<float* const> channels, int at) noexcept;

private:
    void beginBlock(Frame start) noexcept;
    /// The rows that make up one of the channels, and how many.
    static std::size_t listRows(Span& span, int block, int channel, bool apart,
                                std::span<const Row*> rows) noexcept;

    BusKernels kernels_;
    /// The share of the way to its target that the gain covers in a block.
    float smoothing_ = 0;
    // For the left and the right.
    std::array<float, 2> target_{1, 1};
    // The ramp of the block before `begunUntil_`.
    std::array<float, 2> gainFrom_{1, 1};
    std::array<float, 2> gainTo_{1, 1};
    Frame begunUntil_ = 0;
};

}  // namespace tutti::audio
