#include "midi/front/sound_controllers.h"

#include <algorithm>

#include "midi/front/generator_ranges.h"

namespace tutti::midi {
namespace {

using banks::Gen;

constexpr Centibels kSoftPedal = 40;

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

float shareLeft(int cut) {
    return static_cast<float>(127 - cut) / 127;
}

}  // namespace

void applySoundControllers(const Tone& tone, const Channel& channel, GeneratorValues& values) noexcept {
    if (tone.soft && !tone.hasModulatorOn(cc::kSoft)) {
        shift(values, Gen::Attenuation, kSoftPedal);
    }
    for (int controller = cc::kResonance; controller <= cc::kVibratoDelay; ++controller) {
        const float steps = channel.fromCentre(controller);
        if (steps != 0 && !tone.hasModulatorOn(controller)) {
            apply(controller, steps, values);
        }
    }
}

void applyDrumKey(const DrumKey& drum, const Channel& channel, GeneratorValues& values) noexcept {
    for (const auto& [controller, steps] :
         {std::pair{cc::kBrightness, drum.cutoff}, std::pair{cc::kResonance, drum.resonance},
          std::pair{cc::kAttackTime, drum.attack}, std::pair{cc::kDecayTime, drum.decay}}) {
        if (steps != 0) {
            apply(controller, steps, values);
        }
    }
    values[Gen::FineTune] += static_cast<Cents>(100 * drum.semitones + drum.cents);
    values[Gen::Attenuation] += 960 * concave(1 - shareLeft(drum.levelCut));
    values[Gen::ReverbSend] *= shareLeft(drum.reverbCut);
    values[Gen::ChorusSend] *= shareLeft(drum.chorusCut);
    if (drum.pan != 0) {
        // It replaces the kit's position, and the channel's pan moves it as before.
        constexpr banks::Source kPosition{.bipolar = true};
        values[Gen::Pan] = 500 * (sourceOutput(kPosition, drum.pan, 127) +
                                  sourceOutput(kPosition, channel.controllers[cc::kPan], 127));
    }
}

}  // namespace tutti::midi
