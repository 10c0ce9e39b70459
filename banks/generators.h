// The generators of SoundFont 2.04, section 8.1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace tutti::banks {

enum class Gen : std::uint8_t {
    StartOffset = 0,
    EndOffset = 1,
    LoopStartOffset = 2,
    LoopEndOffset = 3,
    StartCoarseOffset = 4,
    ModLfoToPitch = 5,
    VibLfoToPitch = 6,
    ModEnvToPitch = 7,
    Cutoff = 8,
    Resonance = 9,
    ModLfoToCutoff = 10,
    ModEnvToCutoff = 11,
    EndCoarseOffset = 12,
    ModLfoToVolume = 13,
    ChorusSend = 15,
    ReverbSend = 16,
    Pan = 17,
    ModLfoDelay = 21,
    ModLfoFrequency = 22,
    VibLfoDelay = 23,
    VibLfoFrequency = 24,
    ModEnvDelay = 25,
    ModEnvAttack = 26,
    ModEnvHold = 27,
    ModEnvDecay = 28,
    ModEnvSustain = 29,
    ModEnvRelease = 30,
    KeyToModEnvHold = 31,
    KeyToModEnvDecay = 32,
    VolEnvDelay = 33,
    VolEnvAttack = 34,
    VolEnvHold = 35,
    VolEnvDecay = 36,
    VolEnvSustain = 37,
    VolEnvRelease = 38,
    KeyToVolEnvHold = 39,
    KeyToVolEnvDecay = 40,
    Instrument = 41,
    KeyRange = 43,
    VelocityRange = 44,
    LoopStartCoarseOffset = 45,
    FixedKey = 46,
    FixedVelocity = 47,
    Attenuation = 48,
    LoopEndCoarseOffset = 50,
    CoarseTune = 51,
    FineTune = 52,
    SampleId = 53,
    SampleModes = 54,
    ScaleTuning = 56,
    ExclusiveClass = 57,
    RootKey = 58,
    /// Not in files: the destination of the default modulator for CC8, in centibels.
    Balance = 59,
};

inline constexpr std::size_t kGeneratorCount = 60;

/// One value for each generator.
template <class Value>
struct PerGenerator {
    std::array<Value, kGeneratorCount> values{};

    bool operator==(const PerGenerator&) const = default;

    constexpr Value& operator[](Gen gen) { return values[static_cast<std::size_t>(gen)]; }
    constexpr const Value& operator[](Gen gen) const { return values[static_cast<std::size_t>(gen)]; }
};

using Generators = PerGenerator<std::int16_t>;

/// An address offset, which takes two generators.
struct Offset {
    static constexpr std::int64_t kCoarseStep = 32768;

    Gen fine;
    Gen coarse;

    std::int64_t in(const Generators& generators) const {
        return generators[fine] + generators[coarse] * kCoarseStep;
    }
    void set(Generators& generators, std::int64_t frames) const {
        generators[fine] = static_cast<std::int16_t>(frames % kCoarseStep);
        generators[coarse] = static_cast<std::int16_t>(frames / kCoarseStep);
    }
};

inline constexpr Offset kLoopStart{Gen::LoopStartOffset, Gen::LoopStartCoarseOffset};
inline constexpr Offset kLoopEnd{Gen::LoopEndOffset, Gen::LoopEndCoarseOffset};

/// What SoundFont plays where a bank says nothing.
inline constexpr Generators kDefaultGenerators = [] {
    Generators generators;
    for (const Gen time : {Gen::ModLfoDelay, Gen::VibLfoDelay, Gen::ModEnvDelay, Gen::ModEnvAttack,
                           Gen::ModEnvHold, Gen::ModEnvDecay, Gen::ModEnvRelease, Gen::VolEnvDelay,
                           Gen::VolEnvAttack, Gen::VolEnvHold, Gen::VolEnvDecay, Gen::VolEnvRelease}) {
        generators[time] = -12000;
    }
    for (const Gen unset : {Gen::FixedKey, Gen::FixedVelocity, Gen::RootKey}) {
        generators[unset] = -1;
    }
    generators[Gen::Cutoff] = 13500;
    generators[Gen::ScaleTuning] = 100;
    return generators;
}();

}  // namespace tutti::banks
