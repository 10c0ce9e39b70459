#include "audio/mixer.h"

#include <algorithm>
#include <cmath>

namespace tutti::audio {
namespace {

/// Long enough to smooth a fader that a host moves once for each buffer.
constexpr double kGainSmoothingSeconds = 0.006;
constexpr float kCloseEnough = 1e-6F;

}  // namespace

Mixer::Mixer(const AudioOptions& options) : kernels_(busKernelsFor(options.target)) {
    setSampleRate(options.sampleRate);
}

void Mixer::setSampleRate(double sampleRate) noexcept {
    smoothing_ = static_cast<float>(1 - std::exp(-kBlockFrames / (kGainSmoothingSeconds * sampleRate)));
}

void Mixer::mix(const Span& span, Frame from, Frame to, std::span<float* const> channels, int at) noexcept {
    for (int block = span.first; block < span.end; ++block) {
        const Frame start = span.frameOf(block);
        if (start >= begunUntil_) {
            beginBlock(span.changes[block], start);
        }
        const auto skip = static_cast<int>(std::max<Frame>(from - start, 0));
        const auto count = static_cast<int>(std::min<Frame>(to - start, kBlockFrames)) - skip;
        for (int channel = 0; channel < 2 * span.outputs; ++channel) {
            const int entry = block * span.outputs + channel / 2;
            const int side = channel % 2;
            std::array<const Row*, 1 + kEffectCount> rows{&span.buses[entry][side]};
            std::size_t used = 1;
            for (const std::vector<Wet>& wet : span.wet) {
                if (wet[entry].sounds) {
                    rows[used++] = &wet[entry].sides[side];
                }
            }
            Row whole;
            kernels_.mixDown({rows.data(), used}, gainFrom_, gainTo_,
                             count == kBlockFrames ? channels[channel] + at : whole.data());
            if (count != kBlockFrames) {
                std::copy_n(whole.begin() + skip, count, channels[channel] + at);
            }
        }
        at += count;
    }
}

void Mixer::beginBlock(const MixChange& change, Frame start) noexcept {
    target_ = change.gain.value_or(target_);
    gainFrom_ = start == 0 ? target_ : gainTo_;  // before the first frame there is nothing to ramp from
    const float next = gainFrom_ + (target_ - gainFrom_) * smoothing_;
    gainTo_ = next == gainFrom_ || std::abs(target_ - next) < kCloseEnough ? target_ : next;
    begunUntil_ = start + kBlockFrames;
}

}  // namespace tutti::audio
