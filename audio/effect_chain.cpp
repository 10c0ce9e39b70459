#include "audio/effect_chain.h"

#include "audio/effects/chorus.h"
#include "audio/effects/reverb.h"

namespace tutti::audio {
namespace {

template <class Kind>
std::unique_ptr<Effect> makeEffect(double sampleRate, Target target) {
    return std::make_unique<Kind>(sampleRate, target);
}

struct EffectRow {
    std::unique_ptr<Effect> (*make)(double sampleRate, Target target);
    Send send;
    Probe probe;
};

/// In the order of EffectSettings.
constexpr EffectRow kEffects[] = {
    {makeEffect<Reverb>, kReverbSend, Probe::Reverb},
    {makeEffect<Chorus>, kChorusSend, Probe::Chorus},
};
static_assert(std::size(kEffects) == kEffectCount);

/// Blocks times outputs from which it pays to hand outputs to workers.
constexpr int kLeastSharedEffects = 256;

}  // namespace

EffectChain::EffectChain(const AudioOptions& options)
    : target_(options.target), units_(options.outputs * kEffectCount) {
    setSampleRate(options.sampleRate);
}

void EffectChain::setSampleRate(double sampleRate) {
    for (std::size_t index = 0; Unit& unit : units_) {
        unit.effect = kEffects[index++ % kEffectCount].make(sampleRate, target_);
        if (unit.settings) {
            unit.effect->set(*unit.settings);
        }
    }
}

void EffectChain::rewind() noexcept {
    for (Unit& unit : units_) {
        unit.effect->clear();
        unit.doneUntil = 0;
        unit.lastSend = {};
    }
}

bool EffectChain::idle() const noexcept {
    return std::ranges::all_of(
        units_, [](const Unit& unit) { return unit.effect->idle() && isSilent(unit.lastSend.data()); });
}

void EffectChain::process(Span& span, Workers& workers, ProbeBoard& probes) noexcept {
    for (int effect = 0; effect < kEffectCount; ++effect) {
        const auto began = probes.begin();
        if (workers.count() > 0 && (span.end - span.first) * span.outputs >= kLeastSharedEffects) {
            workers.run(span.outputs, [&](int output) { process(effect, output, span); });
        } else {
            process(effect, span);
        }
        probes.end(kEffects[effect].probe, began);
    }
}

void EffectChain::process(int effect, Span& span) noexcept {
    for (int output = 0; output < span.outputs; ++output) {
        process(effect, output, span);
    }
}

void EffectChain::process(int effect, int output, Span& span) noexcept {
    Unit& unit = units_[output * kEffectCount + effect];
    const auto sendOf = [&](int block) -> const Row& {
        return block < span.first
                   ? unit.lastSend
                   : span.buses[block * span.outputs + output][kFirstSend + kEffects[effect].send];
    };
    // A block that was previewed has been done.
    for (int block = span.first + (span.frameOf(span.first) < unit.doneUntil ? 1 : 0); block < span.end;
         ++block) {
        const MixChange& change = span.changes[block];
        if (const auto& settings = change.effects[effect]; settings && settings != unit.settings) {
            unit.settings = settings;
            unit.effect->set(*settings);
        }
        if (change.clearEffects) {
            unit.effect->clear();
        }
        Wet& wet = span.wet[effect][block * span.outputs + output];
        wet.sounds = unit.effect->process(span.frameOf(block),
                                          change.clearEffects ? nullptr : sendOf(block - 1).data(),
                                          wet.sides[kLeft].data(), wet.sides[kRight].data());
    }
    if (!span.provisional) {
        unit.lastSend = sendOf(span.end - 1);
    }
    unit.doneUntil = span.frameOf(span.end);
}

}  // namespace tutti::audio
