// The legal ranges of SoundFont 2.04, section 8.1.3.
#pragma once

#include <initializer_list>

#include "banks/generators.h"

namespace tutti::midi {

struct GeneratorRanges {
    banks::PerGenerator<float> lowest;
    banks::PerGenerator<float> highest;
    /// What one step of a SoundFont NRPN adds: more than 1 where 14 bits would not span the range, and
    /// 0 for a generator that they cannot change.
    banks::PerGenerator<float> nrpnStep;
};

inline constexpr GeneratorRanges kGeneratorRanges = [] {
    using enum banks::Gen;
    constexpr float kUnlimited = 1e9F;
    GeneratorRanges ranges;
    ranges.lowest.values.fill(-kUnlimited);
    ranges.highest.values.fill(kUnlimited);
    const auto set = [&ranges](std::initializer_list<banks::Gen> generators, float low, float high,
                               float step) {
        for (const banks::Gen gen : generators) {
            ranges.lowest[gen] = low;
            ranges.highest[gen] = high;
            ranges.nrpnStep[gen] = step;
        }
    };
    set({StartOffset, EndOffset, LoopStartOffset, LoopEndOffset, StartCoarseOffset, EndCoarseOffset,
         LoopStartCoarseOffset, LoopEndCoarseOffset},
        -kUnlimited, kUnlimited, 1);
    set({ModLfoToPitch, VibLfoToPitch, ModEnvToPitch, ModLfoToCutoff, ModEnvToCutoff}, -12000, 12000, 2);
    set({Cutoff}, 1500, 13500, 2);
    set({Resonance}, 0, 960, 1);
    set({ModLfoToVolume, Balance}, -960, 960, 1);
    set({ChorusSend, ReverbSend, ModEnvSustain, VolEnvSustain}, 0, 1000, 1);
    set({Pan}, -500, 500, 1);
    set({ModLfoDelay, VibLfoDelay, ModEnvDelay, VolEnvDelay, ModEnvHold, VolEnvHold}, -12000, 5000, 2);
    set({ModLfoFrequency, VibLfoFrequency}, -16000, 4500, 4);
    set({ModEnvAttack, ModEnvDecay, ModEnvRelease, VolEnvAttack, VolEnvDecay}, -12000, 8000, 2);
    // Anything shorter than 16 ms clicks.
    set({VolEnvRelease}, -7200, 8000, 2);
    set({KeyToModEnvHold, KeyToModEnvDecay, KeyToVolEnvHold, KeyToVolEnvDecay}, -1200, 1200, 1);
    set({Attenuation}, 0, 1440, 1);
    set({CoarseTune}, -120, 120, 1);
    // The pitch wheel acts through it.
    set({FineTune}, -kUnlimited, kUnlimited, 1);
    set({ScaleTuning}, 0, 1200, 1);
    return ranges;
}();

}  // namespace tutti::midi
