#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "audio/audio_options.h"
#include "audio/effects/chorus.h"
#include "audio/effects/reverb.h"
#include "audio/span.h"

namespace tutti::audio {

/// Runs one effect for each output, from the span's bus `kSend` into its member `kWet`.
///
/// An effect hears its send one block late. Its output for a block therefore does not depend on that
/// block's voices, and is final even while they are only a preview.
template <class Effect, auto kSettings, Bus kSend, std::vector<Wet> Span::* kWet>
class EffectStage {
public:
    explicit EffectStage(const AudioOptions& options) : target_(options.target), lastSends_(options.outputs) {
        for (int output = 0; output < options.outputs; ++output) {
            effects_.emplace_back(options.sampleRate, options.target).set(options.mix.*kSettings);
        }
    }

    void rewind() noexcept {
        std::ranges::for_each(effects_, &Effect::clear);
        std::ranges::fill(lastSends_, Row{});
        doneUntil_ = 0;
    }

    void setSampleRate(double sampleRate) {
        std::deque<Effect> effects;
        for (const Effect& old : effects_) {
            effects.emplace_back(sampleRate, target_).set(old.settings());
        }
        effects_.swap(effects);
    }

    void process(Span& span) noexcept {
        const int first = span.first + (span.frameOf(span.first) < doneUntil_ ? 1 : 0);
        for (int output = 0; output < span.outputs; ++output) {
            const auto sendOf = [&](int block) -> const Row& {
                return block < span.first ? lastSends_[output]
                                          : span.buses[block * span.outputs + output][kSend];
            };
            for (int block = first; block < span.end; ++block) {
                processBlock(effects_[output], span.changes[block], span.frameOf(block), sendOf(block - 1),
                             (span.*kWet)[block * span.outputs + output]);
            }
            if (!span.provisional) {
                lastSends_[output] = sendOf(span.end - 1);
            }
        }
        doneUntil_ = span.frameOf(span.end);
    }

    /// Whether nothing more will come out unless something goes in.
    bool idle() const noexcept {
        return std::ranges::all_of(effects_, &Effect::idle) && std::ranges::all_of(lastSends_, isSilent);
    }

private:
    static bool isSilent(const Row& row) noexcept {
        return std::ranges::all_of(row, [](float sample) { return sample == 0; });
    }

    static void processBlock(Effect& effect, const MixChange& change, Frame start, const Row& send,
                             Wet& wet) noexcept {
        if (change.settings) {
            effect.set((*change.settings).*kSettings);
        }
        if (change.clearEffects) {
            effect.clear();
        }
        const float* input = change.clearEffects || isSilent(send) ? nullptr : send.data();
        wet.sounds = effect.process(start, input, wet.sides[kLeft].data(), wet.sides[kRight].data());
    }

    Target target_;
    std::deque<Effect> effects_;
    /// For each output, the send of the block before the span's first.
    std::vector<Row> lastSends_;
    Frame doneUntil_ = 0;
};

using ReverbStage = EffectStage<Reverb, &MixSettings::reverb, kReverbSend, &Span::reverb>;
using ChorusStage = EffectStage<Chorus, &MixSettings::chorus, kChorusSend, &Span::chorus>;

}  // namespace tutti::audio
