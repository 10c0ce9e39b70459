#include "audio/effect_chain.h"

#include <utility>

#include "audio/effects/chorus.h"
#include "audio/effects/delay_stages.h"
#include "audio/effects/gain_stages.h"
#include "audio/effects/rack.h"
#include "audio/effects/reverb.h"

namespace tutti::audio {
namespace {

using FullRack = Rack<Compressor, Wah, Drive, Equalizer, Phaser, Flanger, Rotary, Tremolo, Echo, Pan>;

template <class Kind>
std::unique_ptr<Effect> makeEffect(const EffectContext& context) {
    return std::make_unique<Kind>(context);
}

struct UnitRow {
    std::unique_ptr<Effect> (*make)(const EffectContext& context);
    /// The voices that play through it. Path::Main stands for the whole mix.
    std::optional<Path> path;
    /// A unit that hears a send from the start is late.
    std::optional<Send> ownSend;
    /// The profiler counts the racks before the chorus with that, and the others with the reverb.
    Probe probe;
};

/// In the order of Unit.
constexpr UnitRow kUnits[] = {
    {makeEffect<FullRack>, Path::Insertion1, {}, Probe::Chorus},
    {makeEffect<FullRack>, Path::Insertion2, {}, Probe::Chorus},
    {makeEffect<FullRack>, Path::Variation, {}, Probe::Chorus},
    {makeEffect<Chorus>, {}, kChorusSend, Probe::Chorus},
    {makeEffect<Rack<Echo>>, {}, {}, Probe::Reverb},
    {makeEffect<Reverb>, {}, kReverbSend, Probe::Reverb},
    {makeEffect<Rack<Equalizer>>, Path::Main, {}, Probe::Reverb},
};
static_assert(std::size(kUnits) == kUnitCount);

/// Blocks times outputs from which it pays to hand outputs to workers.
constexpr int kLeastSharedEffects = 256;

}  // namespace

EffectChain::EffectChain(const AudioOptions& options)
    : context_{options.sampleRate, options.target, options.pace},
      groups_(options.effectGroups),
      kernels_(busKernelsFor(options.target)),
      slots_(options.outputs * kUnitCount) {
    for (std::size_t index = 0; Slot& slot : slots_) {
        slot.settings.resize(kEffectKinds);
        if (const std::optional<Send> send = kUnits[index++ % kUnitCount].ownSend) {
            slot.wanted.hears[*send] = 1;
        }
    }
    setSampleRate(options.sampleRate);
}

void EffectChain::setSampleRate(double sampleRate) {
    context_.sampleRate = sampleRate;
    for (std::size_t index = 0; Slot& slot : slots_) {
        slot.effect = kUnits[index++ % kUnitCount].make(context_);
        for (const EffectSettings& settings : slot.settings) {
            slot.effect->set(settings);
        }
    }
}

void EffectChain::rewind() noexcept {
    for (Slot& slot : slots_) {
        slot.effect->clear();
        slot.begunUntil = 0;
        slot.heard = false;
    }
}

bool EffectChain::idle() const noexcept {
    return std::ranges::all_of(slots_, [](const Slot& slot) { return slot.effect->idle() && !slot.heard; });
}

void EffectChain::process(Span& span, Workers& workers, ProbeBoard& probes) noexcept {
    for (int unit = 0; unit < kUnitCount; ++unit) {
        const auto began = probes.begin();
        if (workers.count() > 0 && (span.end - span.first) * span.outputs >= kLeastSharedEffects) {
            workers.run(span.outputs, [&](int output) { process(unit, output, span); });
        } else {
            process(unit, span);
        }
        probes.end(kUnits[unit].probe, began);
    }
}

void EffectChain::process(int unit, Span& span) noexcept {
    for (int output = 0; output < span.outputs; ++output) {
        process(unit, output, span);
    }
}

void EffectChain::apply(const SetEffect& command, Slot& slot) noexcept {
    if (const auto* wiring = std::get_if<Wiring>(&command.settings)) {
        slot.wanted = *wiring;
        slot.settled = false;
    } else if (EffectSettings& known = slot.settings[command.settings.index()]; known != command.settings) {
        known = command.settings;
        slot.effect->set(known);
    }
}

void EffectChain::beginBlock(Slot& slot, Frame start) noexcept {
    constexpr float kShareForEachBlock = 0.2F;
    slot.begunUntil = start + kBlockFrames;
    if (slot.settled) {
        return;
    }
    slot.from = slot.to = start == 0 ? slot.wanted : slot.to;
    slot.settled = slot.to == slot.wanted;
    for (int send = 0; !slot.settled && send < kSendCount; ++send) {
        slot.to.hears[send] = approach(slot.to.hears[send], slot.wanted.hears[send], kShareForEachBlock);
        slot.to.sends[send] = approach(slot.to.sends[send], slot.wanted.sends[send], kShareForEachBlock);
    }
    slot.feeds = slot.from.sends != Wiring{}.sends || slot.to.sends != Wiring{}.sends;
}

const Row* EffectChain::gatherSend(int unit, Send send, Span& span, int block, int output,
                                   Row& room) const noexcept {
    const Row* sum = send != kDelaySend        ? &span.busesAt(block, output)[kFirstSend + send]
                     : span.paths == kAllPaths ? &span.busesAt(block, output, kAllPaths - 1)[kLeft]
                                               : &kSilentRows[kLeft];
    const auto add = [&](const Row& row, Ramp gain) {
        if (sum != &room) {
            room = *std::exchange(sum, &room);
        }
        kernels_.addScaled(row, gain, room);
    };
    for (int path = 1; send != kDelaySend && path < span.paths - 1; ++path) {
        add(span.busesAt(block, output, path)[kFirstSend + send], {1, 0});
    }
    for (int earlier = 0; earlier < unit; ++earlier) {
        const Return& done = span.returnAt(earlier, block, output);
        if (done.sounds && done.feeds && !done.sends[send].isZero()) {
            // A voice in the middle has this much of its send's signal on each side.
            constexpr float kEachSide = std::numbers::sqrt2_v<float> / 2;
            for (const Row& side : span.wetAt(earlier, block, output)) {
                add(side, {done.sends[send].start * kEachSide, done.sends[send].step * kEachSide});
            }
        }
    }
    return isSilent(*sum) ? nullptr : sum;
}

bool EffectChain::gatherInput(int unit, const Slot& slot, Span& span, int block, int output,
                              Stereo& input) const noexcept {
    const std::optional<Path> path = kUnits[unit].path;
    bool any = false;
    if (path == Path::Main && !slot.effect->transparent()) {
        for (const int side : {kLeft, kRight}) {
            std::array<const Row*, kUnitCount> rows{};
            kernels_.mixDown({rows.data(), span.listMix(block, output, side, rows)}, 1, 1,
                             input[side].data());
        }
        any = !isSilent(input[kLeft]) || !isSilent(input[kRight]);
    } else if (path > Path::Main && span.paths == kAllPaths) {
        const BlockBuses& buses = span.busesAt(block, output, static_cast<int>(*path));
        if (any = !isSilent(buses[kLeft]) || !isSilent(buses[kRight]); any) {
            input = {buses[kLeft], buses[kRight]};
        }
    }
    for (int send = 0; send < kSendCount; ++send) {
        const float from = slot.from.hears[send];
        const float to = slot.to.hears[send];
        Row room;
        const Row* heard =
            from != 0 || to != 0 ? gatherSend(unit, Send(send), span, block, output, room) : nullptr;
        if (heard == nullptr) {
            continue;
        }
        // The late units hear only the left.
        for (Row& side : std::span(input).first(kUnits[unit].ownSend ? 1 : 2)) {
            any ? kernels_.addScaled(*heard, Ramp::between(from, to), side)
                : kernels_.mixDown({&heard, 1}, from, to, side.data());
        }
        any = true;
    }
    return any;
}

void EffectChain::process(int unit, int output, Span& span) noexcept {
    Slot& slot = slots_[output * kUnitCount + unit];
    const bool late = kUnits[unit].ownSend.has_value();
    // Most songs use few of the units. One that has nothing to do is only told of the time.
    const bool unused = !late && span.paths == 1 && span.changes.empty() && slot.effect->idle() &&
                        slot.effect->transparent() && slot.to == Wiring{} && slot.wanted == Wiring{};
    if (unused) {
        for (Return& done : std::span(&span.returnAt(unit, span.first, output), span.end - span.first)) {
            done.sounds = false;
        }
        beginBlock(slot, span.frameOf(span.end - 1));
        slot.effect->process(span.frameOf(span.end - 1), nullptr, span.wetAt(unit, span.end - 1, output));
        return;
    }

    auto change = span.changes.begin();
    for (int block = span.first; block < span.end; ++block) {
        const Frame start = span.frameOf(block);
        bool cleared = false;
        for (; change != span.changes.end() && change->frame == start; ++change) {
            cleared |= std::holds_alternative<ClearEffects>(change->action);
            if (const auto* set = std::get_if<SetEffect>(&change->action);
                set != nullptr && set->unit == Unit(unit) &&
                (set->group == kEveryGroup || set->group == output % groups_)) {
                apply(*set, slot);
            }
        }
        if (cleared) {
            slot.effect->clear();
            slot.heard = false;
        }
        const bool fresh = start >= slot.begunUntil;
        if (fresh) {
            beginBlock(slot, start);
        }

        Return& done = span.returnAt(unit, block, output);
        Stereo& wet = span.wetAt(unit, block, output);
        if (!late) {
            Stereo input;
            const bool any = gatherInput(unit, slot, span, block, output, input);
            // An equalizer that has just been left out must not stand in for the mix.
            const bool passed = kUnits[unit].path == Path::Main && slot.effect->transparent();
            done.sounds = slot.effect->process(start, any ? &input : nullptr, wet) && !passed;
        } else {
            if (fresh) {
                done.sounds = slot.effect->process(start, slot.heard ? &slot.lastInput : nullptr, wet);
            }
            if (!span.provisional) {
                slot.heard = gatherInput(unit, slot, span, block, output, slot.lastInput);
            }
        }
        done.feeds = slot.feeds;
        for (int send = 0; done.feeds && send < kSendCount; ++send) {
            done.sends[send] = Ramp::between(slot.from.sends[send], slot.to.sends[send]);
        }
    }
}

}  // namespace tutti::audio
