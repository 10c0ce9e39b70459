#include "midi/front/tone.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "banks/default_modulators.h"
#include "midi/event.h"
#include "midi/front/awe32.h"
#include "midi/front/controller_matrix.h"
#include "midi/front/detailed_tone.h"
#include "midi/front/generator_ranges.h"
#include "midi/front/sound_controllers.h"

namespace tutti::midi {
namespace {

using banks::Gen;

/// Of pan, sends and sustain levels.
constexpr float kPerMille = 1000;

template <class Value>
Value fixedOr(const banks::Region& region, Gen gen, Value otherwise) {
    const int fixed = region.value(gen);
    return fixed >= 0 && fixed <= 127 ? static_cast<Value>(fixed) : otherwise;
}

void scaleTimesByKey(int key, GeneratorValues& values) {
    constexpr int kPivotKey = 60;
    for (const auto& [time, perKey] : {std::pair{Gen::ModEnvHold, Gen::KeyToModEnvHold},
                                       std::pair{Gen::ModEnvDecay, Gen::KeyToModEnvDecay},
                                       std::pair{Gen::VolEnvHold, Gen::KeyToVolEnvHold},
                                       std::pair{Gen::VolEnvDecay, Gen::KeyToVolEnvDecay}}) {
        values[time] +=
            static_cast<float>(kPivotKey - key) *
            std::clamp(values[perKey], kGeneratorRanges.lowest[perKey], kGeneratorRanges.highest[perKey]);
    }
}

/// An envelope's six generators follow each other, in the order of EnvelopeParams.
EnvelopeParams envelopeFrom(Gen delay, const GeneratorValues& values) {
    const float* stage = &values[delay];
    return {stage[0], stage[1], stage[2], stage[3], stage[4] / kPerMille, stage[5]};
}

Cents pitchOf(const Tone& tone, const Channel& channel, const GeneratorValues& values) {
    const auto rootPitch =
        static_cast<Cents>(100 * fixedOr(*tone.region, Gen::RootKey, tone.region->sample->rootKey));
    const Cents pitch = (tone.keyPitch + tone.keyShift - rootPitch) * values[Gen::ScaleTuning] / 100 +
                        tone.samplePitch + 100 * values[Gen::CoarseTune] + values[Gen::FineTune] +
                        (channel.transposition() - tone.keyShift);
    return std::clamp(pitch, -kFarthestPitch, kFarthestPitch);
}

[[gnu::noinline]] void modulateWithOtherDefaults(const Tone& tone, const Channel& channel,
                                                 const NoteInputs& note, GeneratorValues& values) {
    std::array<banks::Modulator, banks::kMaxListedModulators> room;
    modulate(banks::withOtherDefaults(tone.region->base->modulators, tone.defaults->modulators, room),
             channel, note, values);
}

}  // namespace

void Tone::strike(int struckKey, int regionKey, float struckVelocity, const Channel& channel) noexcept {
    key = fixedOr(*region, Gen::FixedKey, regionKey);
    tunedKey = fixedOr(*region, Gen::FixedKey, struckKey);
    keyShift = fixedOr(*region, Gen::FixedKey, -1) < 0 ? channel.coarseTransposition() : 0;
    velocity = fixedOr(*region, Gen::FixedVelocity, struckVelocity);
    keyPitch = channel.pitchOf(tunedKey);
}

bool Tone::hasModulatorOn(int controller) const noexcept {
    return region->inputs()[controller] || (defaults != nullptr && defaults->inputs[controller]);
}

InputSet Tone::inputs() const noexcept {
    InputSet set = defaults != nullptr ? region->inputs() | defaults->inputs : region->inputs();
    for (int controller = cc::kResonance; controller <= cc::kVibratoDelay; ++controller) {
        set[controller] = true;
    }
    set[cc::kDelayDepth] = set[cc::kDelayDepth] || delaySend;
    set[cc::kBreath] = set[cc::kBreath] || breath;
    return set;
}

GeneratorValues generatorsOf(const Tone& tone, const Channel& channel, GeneratorValues values) noexcept {
    const auto& own = tone.region->base->generators;
    const auto& added = tone.region->added->generators;
    for (std::size_t gen = 0; gen < banks::kGeneratorCount; ++gen) {
        values.values[gen] +=
            channel.generatorOffsets.values[gen] + static_cast<float>(own.values[gen] + added.values[gen]);
    }
    values[Gen::Attenuation] = channel.generatorOffsets[Gen::Attenuation] + tone.region->attenuation;
    for (std::size_t gen = 0; tone.edit != nullptr && gen < banks::kGeneratorCount; ++gen) {
        values.values[gen] += tone.edit->offsets.values[gen];
    }

    applyAwe32(channel, *tone.region, values);
    NoteInputs note{tone.key, tone.velocity, channel.keyPressure[tone.playedKey], tone.breath};
    if (const Channel* manager = channel.manager) {
        const Expression mine = tone.lastExpression.value_or(channel.expression());
        note.expression = {mine.bend, std::min(mine.pressure + manager->pressure, 127.0F),
                           std::clamp(mine.timbre + manager->fromCentre(cc::kBrightness), 0.0F, 127.0F)};
        values[Gen::FineTune] +=
            manager->bendRange() * sourceOutput({.bipolar = true}, manager->bend, kHighestBend);
    }
    if (tone.defaults == nullptr) {
        modulate(tone.region->base->modulators.modulators, channel, note, values);
    } else {
        modulateWithOtherDefaults(tone, channel, note, values);
    }
    modulate(tone.region->added->modulators.modulators, channel, note, values);
    scaleTimesByKey(tone.key, values);
    applySoundControllers(tone, channel, note, values);
    if (channel.hasMatrix()) {
        applyMatrix(channel, note, values);
    }
    if (channel.playsDrums()) {
        applyDrumKey(tone, channel, values);
    }

    for (std::size_t gen = 0; gen < banks::kGeneratorCount; ++gen) {
        const float value = values.values[gen];
        const float low = kGeneratorRanges.lowest.values[gen];
        const float high = kGeneratorRanges.highest.values[gen];
        const float raised = value > low ? value : low;  // unlike std::clamp, this vectorizes
        values.values[gen] = raised < high ? raised : high;
    }
    return values;
}

VoiceParams paramsOf(const Tone& tone, const Channel& channel, const GeneratorValues& values) noexcept {
    const Centibels attenuation = values[Gen::Attenuation];
    // An insertion effect does its parts' sending.
    const bool inserted = tone.path != Path::Main && tone.path != Path::Unequalized;
    return {
        .pitch = pitchOf(tone, channel, values),
        .modLfoToPitch = values[Gen::ModLfoToPitch],
        .vibLfoToPitch = values[Gen::VibLfoToPitch],
        .modEnvToPitch = values[Gen::ModEnvToPitch],
        .cutoff = values[Gen::Cutoff],
        .resonance = values[Gen::Resonance],
        .modLfoToCutoff = values[Gen::ModLfoToCutoff],
        .modEnvToCutoff = values[Gen::ModEnvToCutoff],
        .attenuation = attenuation < kFullAttenuation ? attenuation - tone.data->headroom : kFullAttenuation,
        .modLfoToVolume = values[Gen::ModLfoToVolume],
        .pan = 2 * values[Gen::Pan] / kPerMille,
        .balance = values[Gen::Balance],
        .dry = tone.delaySend ? static_cast<float>(channel.values[Part::kDryLevel]) / 127 : 1,
        .sends = inserted ? std::array<float, kSendCount>{}
                          : std::array{values[Gen::ReverbSend] / kPerMille,
                                       values[Gen::ChorusSend] / kPerMille, delaySendOf(tone, channel)},
        .volumeEnvelope = envelopeFrom(Gen::VolEnvDelay, values),
        .modEnvelope = envelopeFrom(Gen::ModEnvDelay, values),
        .modLfo = {values[Gen::ModLfoDelay], values[Gen::ModLfoFrequency]},
        .vibLfo = {values[Gen::VibLfoDelay], values[Gen::VibLfoFrequency]},
        .straightAttack = tone.region->base->straightAttack,
    };
}

VoiceParams paramsOf(const Tone& tone, const Channel& channel) noexcept {
    return tone.region->detail != nullptr ? DetailedTone(tone, channel).params()
                                          : paramsOf(tone, channel, generatorsOf(tone, channel));
}

std::optional<SampleWindow> windowOf(const Tone& tone, const GeneratorValues& values) noexcept {
    const banks::SampleData& data = *tone.data;
    const auto moved = [&](std::int32_t point, Gen fine, Gen coarse) {
        const std::int64_t offset = static_cast<std::int64_t>(values[fine]) +
                                    banks::Offset::kCoarseStep * static_cast<std::int64_t>(values[coarse]);
        return static_cast<std::int32_t>(std::clamp<std::int64_t>(point + offset, 0, data.length));
    };
    SampleWindow window{.frames = data.frames, .lowBytes = data.lowBytes, .peaks = data.peaks};
    std::tie(window.start, window.end) =
        std::minmax({moved(0, Gen::StartOffset, Gen::StartCoarseOffset),
                     moved(data.length, Gen::EndOffset, Gen::EndCoarseOffset)});
    const auto [loopStart, loopEnd] =
        std::minmax({moved(data.loopStart, Gen::LoopStartOffset, Gen::LoopStartCoarseOffset),
                     moved(data.loopEnd, Gen::LoopEndOffset, Gen::LoopEndCoarseOffset)});

    const int mode = tone.region->value(Gen::SampleModes);
    if ((mode & 1) != 0 && loopEnd - loopStart >= kShortestLoop) {
        window.loop = (mode & 2) != 0 ? LoopMode::UntilRelease : LoopMode::Continuous;
        window.loopStart = loopStart;
        window.loopEnd = loopEnd;
        window.start = window.start < loopEnd ? window.start : loopStart;
        window.end = std::max(window.end, loopEnd);
    } else if ((mode & 3) == 2) {
        window.loop = LoopMode::AfterRelease;
    }
    return window.start < window.end ? std::optional(window) : std::nullopt;
}

}  // namespace tutti::midi
