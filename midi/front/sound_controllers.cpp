#include "midi/front/sound_controllers.h"

#include <algorithm>

#include "midi/front/generator_ranges.h"

namespace tutti::midi {
namespace {

using banks::Gen;

constexpr Centibels kSoftPedal = 40;
/// What a release grows to as the dampers lift: 8 s.
constexpr Timecents kUndampedRelease = 3600;

// For each step from the centre.
constexpr Cents kCutoffStep = 40;
constexpr Centibels kResonanceStep = 1.5F;
constexpr Timecents kTimeStep = 60;
constexpr Timecents kOnsetStep = 190;
constexpr Cents kVibratoRateStep = 20;
constexpr Cents kVibratoDepthStep = 1;

/// Starts from the legal range, so that the first step is heard even where the bank overshoots it.
void shift(GeneratorValues& values, Gen gen, float amount) {
    values[gen] =
        std::clamp(values[gen], kGeneratorRanges.lowest[gen], kGeneratorRanges.highest[gen]) + amount;
}

/// Most attacks and delays are so short that no multiple of them is heard, so they also have a floor
/// that rises to a second.
void shiftOnset(GeneratorValues& values, Gen gen, float steps) {
    shift(values, gen, steps * kTimeStep);
    values[gen] = std::max(values[gen], kShortestTime + steps * kOnsetStep);
}

void apply(int controller, float steps, GeneratorValues& values) {
    switch (controller) {
    case cc::kResonance:
        return shift(values, Gen::Resonance, steps * kResonanceStep);
    case cc::kReleaseTime:
        return shift(values, Gen::VolEnvRelease, steps * kTimeStep);
    case cc::kAttackTime:
        return shiftOnset(values, Gen::VolEnvAttack, steps);
    case cc::kBrightness:
        return shift(values, Gen::Cutoff, steps * kCutoffStep);
    case cc::kDecayTime:
        return shift(values, Gen::VolEnvDecay, steps * kTimeStep);
    case cc::kVibratoRate:
        return shift(values, Gen::VibLfoFrequency, steps * kVibratoRateStep);
    case cc::kVibratoDepth: {
        const Cents depth = values[Gen::VibLfoToPitch];
        const Cents deeper = depth < 0 ? -kVibratoDepthStep : kVibratoDepthStep;
        return shift(values, Gen::VibLfoToPitch, steps * (steps > 0 ? deeper : depth / cc::kCentre));
    }
    default:
        return shiftOnset(values, Gen::VibLfoDelay, steps);
    }
}

/// From -500 to 500.
float panOf(float position) {
    return 500 * sourceOutput({.bipolar = true}, position, 127);
}

}  // namespace

void applySoundControllers(const Tone& tone, const Channel& channel, const NoteInputs& note,
                           GeneratorValues& values) noexcept {
    if (tone.soft && !tone.hasModulatorOn(cc::kSoft)) {
        shift(values, Gen::Attenuation, kSoftPedal);
    }
    for (int controller = cc::kResonance; controller <= cc::kVibratoDelay; ++controller) {
        const float steps = controller == cc::kBrightness ? note.expressionOn(channel).timbre - cc::kCentre
                                                          : channel.fromCentre(controller);
        if (steps != 0 && !tone.hasModulatorOn(controller)) {
            apply(controller, steps, values);
        }
    }
    if (channel.halfPedal > 0 && !channel.playsDrums() && !tone.hasModulatorOn(cc::kSustain)) {
        shift(values, Gen::VolEnvRelease, 0);
        values[Gen::VolEnvRelease] +=
            channel.halfPedal * std::max(kUndampedRelease - values[Gen::VolEnvRelease], 0.0F);
    }
    if (channel.values[Part::kRandomPan] != 0) {
        values[Gen::Pan] += panOf(tone.randomPan);
    }
}

void applyDrumKey(const Tone& tone, const Channel& channel, GeneratorValues& values) noexcept {
    const auto drum = [&](Part::DrumValue value, int usual) {
        return static_cast<float>(channel.drum(tone.playedKey, value).value_or(usual));
    };
    // The attack and the decay are rates: more is shorter.
    for (const auto& [controller, steps] : {std::pair{cc::kBrightness, drum(Part::kDrumCutoff, 64) - 64},
                                            std::pair{cc::kResonance, drum(Part::kDrumResonance, 64) - 64},
                                            std::pair{cc::kAttackTime, 64 - drum(Part::kDrumAttack, 64)},
                                            std::pair{cc::kDecayTime, 64 - drum(Part::kDrumDecay, 64)}}) {
        if (steps != 0) {
            apply(controller, steps, values);
        }
    }
    values[Gen::FineTune] += 100 * (drum(Part::kDrumSemitones, 64) - 64) + (drum(Part::kDrumCents, 64) - 64);
    values[Gen::Attenuation] += 960 * concave(1 - drum(Part::kDrumLevel, 127) / 127);
    if (const float volume = drum(Part::kDrumVolume, 64); volume != 64) {
        values[Gen::Attenuation] += attenuationOf(volume / 64);
    }
    values[Gen::ReverbSend] *= drum(Part::kDrumReverb, 127) / 127;
    values[Gen::ChorusSend] *= drum(Part::kDrumChorus, 127) / 127;
    if (const float pan = drum(Part::kDrumPan, -1); pan >= 0) {
        // It replaces the kit's position, and the channel's pan moves it as before.
        values[Gen::Pan] =
            panOf(pan != 0 ? pan : static_cast<float>(tone.randomPan)) + panOf(channel.controllers[cc::kPan]);
    }
}

float delaySendOf(const Tone& tone, const Channel& channel) noexcept {
    if (!tone.delaySend) {
        return 0;
    }
    // The drums of GS send nothing until they are told to.
    const int usual = channel.program.style == BankSelect::Xg ? 127 : 0;
    const int share =
        channel.playsDrums() ? channel.drum(tone.playedKey, Part::kDrumDelay).value_or(usual) : 127;
    return channel.controllers[cc::kDelayDepth] * static_cast<float>(share) / (127 * 127);
}

}  // namespace tutti::midi
