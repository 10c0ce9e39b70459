#include "audio/mixer.h"

#include <algorithm>
#include <cmath>

#include "audio/effects/effect.h"

namespace tutti::audio {
namespace {

/// Long enough to smooth a fader that a host moves once for each buffer.
constexpr double kGainSmoothingSeconds = 0.006;

}  // namespace

Mixer::Mixer(const AudioOptions& options) : kernels_(busKernelsFor(options.target)) {
    setSampleRate(options.sampleRate);
}

void Mixer::setSampleRate(double sampleRate) noexcept {
    smoothing_ = static_cast<float>(1 - std::exp(-kBlockFrames / (kGainSmoothingSeconds * sampleRate)));
}

void Mixer::mix(Span& span, Frame from, Frame to, std::span<float* const> channels, int at) noexcept {
    const bool apart = std::ssize(channels) > 2 * span.outputs;
    auto change = span.changes.begin();
    for (int block = span.first; block < span.end; ++block) {
        const Frame start = span.frameOf(block);
        for (; change != span.changes.end() && change->frame == start; ++change) {
            if (const auto* gain = std::get_if<SetGain>(&change->action)) {
                target_ = gain->gains;
            }
        }
        if (start >= begunUntil_) {
            beginBlock(start);
        }
        const auto skip = static_cast<int>(std::max<Frame>(from - start, 0));
        const auto count = static_cast<int>(std::min<Frame>(to - start, kBlockFrames)) - skip;
        for (int channel = 0; channel < std::ssize(channels); ++channel) {
            const int side = channel % 2;
            std::array<const Row*, kUnitCount + 1> rows{};
            const std::size_t used = listRows(span, block, channel, apart, rows);
            Row whole;
            kernels_.mixDown({rows.data(), used}, gainFrom_[side], gainTo_[side],
                             count == kBlockFrames ? channels[channel] + at : whole.data());
            if (count != kBlockFrames) {
                std::copy_n(whole.begin() + skip, count, channels[channel] + at);
            }
        }
        at += count;
    }
}

std::size_t Mixer::listRows(Span& span, int block, int channel, bool apart,
                            std::span<const Row*> rows) noexcept {
    constexpr auto kEqualizer = static_cast<int>(Unit::Equalizer);
    const int side = channel % 2;
    const int output = channel / 2 % span.outputs;
    const bool equalized = span.returnAt(kEqualizer, block, output).sounds;
    if (channel >= 2 * span.outputs) {
        const auto unit = static_cast<int>(channel < 4 * span.outputs ? Unit::Reverb : Unit::Chorus);
        const bool sounds = !equalized && span.returnAt(unit, block, output).sounds;
        rows[0] = &(sounds ? span.wetAt(unit, block, output) : kSilentRows)[side];
        return 1;
    }
    rows[0] = &span.wetAt(kEqualizer, block, output)[side];
    std::size_t used = equalized ? 1 : span.listMix(block, output, side, rows, apart);
    if (span.paths == kAllPaths) {
        rows[used++] = &span.busesAt(block, output, static_cast<int>(Path::Unequalized))[side];
    }
    return used;
}

void Mixer::beginBlock(Frame start) noexcept {
    gainFrom_ = start == 0 ? target_ : gainTo_;  // before the first frame there is nothing to ramp from
    for (const int side : {kLeft, kRight}) {
        gainTo_[side] = approach(gainFrom_[side], target_[side], smoothing_);
    }
    begunUntil_ = start + kBlockFrames;
}

}  // namespace tutti::audio
