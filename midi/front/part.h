#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "base/units.h"

namespace tutti::midi {

inline constexpr int kKeys = 128;
/// System exclusive messages reach the parts of their own port, and of the next.
inline constexpr int kAddressedParts = 32;

/// What system exclusive messages and NRPNs have set on a channel, besides its controllers and program.
/// Saved projects know the numbers of all the enums here, so new ones go at their ends.
struct Part {
    /// Each is 0 to 127, as messages send it.
    enum Value : std::uint8_t {
        /// 0 to 15 within the port; kOff; or kOwn.
        kReceiveChannel,
        /// 0 for the even port of its pair and 1 for the odd one, or kOwn.
        kReceivePort,
        kLowKey,
        kHighKey,
        kLowVelocity,
        kHighVelocity,
        kVelocityDepth,
        kVelocityOffset,
        /// Two nibbles: tenths of a hertz from 128.
        kDetuneHigh,
        kDetuneLow,
        kDryLevel,
        kRandomPan,
        /// Whether it plays through GS's insertion effect, and through its equalizer.
        kInserted,
        kEqualized,
        /// Which drum setup's messages it takes, from 1; 0 for none.
        kDrumSetup,
        /// 0 cuts a key's earlier notes when it is struck again.
        kSameKey,
        /// The controllers that are the last two sources of the matrix.
        kFirstSource,
        kSecondSource,
        /// 1 for a member of MPE's lower zone, and 2 of the upper.
        kMpeZone,
        kGm2,
        /// Switches, in the order of both GS and XG.
        kTakesBend,
        kTakesPressure,
        kTakesProgram,
        kTakesControllers,
        kTakesKeyPressure,
        kTakesNotes,
        kTakesRpn,
        kTakesNrpn,
        kTakesModulation,
        kTakesVolume,
        kTakesPan,
        kTakesExpression,
        kTakesSustain,
        kTakesPortamento,
        kTakesSostenuto,
        kTakesSoft,
        kTakesBank,
        kValueCount
    };
    static constexpr int kOff = 16;
    static constexpr int kOwn = 127;

    /// The controller matrix, in the order of GS.
    enum Source : std::uint8_t { kWheel, kBend, kPressure, kKeyPressure, kFirst, kSecond, kSourceCount };
    enum Target : std::uint8_t {
        kPitch,
        kCutoff,
        kAmplitude,
        kLfo1Rate,
        kLfo1Pitch,
        kLfo1Cutoff,
        kLfo1Amplitude,
        kLfo2Rate,
        kLfo2Pitch,
        kLfo2Cutoff,
        kLfo2Amplitude,
        kTargetCount
    };

    enum DrumValue : std::uint8_t {
        kDrumCutoff,
        kDrumResonance,
        kDrumAttack,
        kDrumDecay,
        kDrumSemitones,
        kDrumCents,
        kDrumLevel,
        kDrumPan,
        kDrumReverb,
        kDrumChorus,
        kDrumDelay,
        kDrumGroup,
        kDrumTakesOff,
        kDrumTakesOn,
        /// GM2's, where 64 is the bank's.
        kDrumVolume,
        kDrumValueCount = 16
    };
    static constexpr int kAweValues = 27;

    Part() noexcept;

    /// Empty for what is as the bank has it.
    std::optional<int> drum(int key, DrumValue value) const noexcept {
        const int stored = drums[key * kDrumValueCount + value];
        return stored != 0 ? std::optional(stored - 1) : std::nullopt;
    }
    void setDrum(int key, DrumValue which, int value) noexcept {
        drums[key * kDrumValueCount + which] = static_cast<std::uint8_t>(value + 1);
    }
    bool hasMatrix() const noexcept { return matrix != decltype(matrix){}; }
    bool operator==(const Part&) const = default;

    std::array<std::uint8_t, kValueCount> values{};
    /// For each source and target, in steps from where it does nothing.
    std::array<std::int8_t, int{kSourceCount} * kTargetCount> matrix{};
    /// 1 more than the 14 bits of each AWE32 NRPN, or 0.
    std::array<std::uint16_t, kAweValues> awe{};
    std::array<Cents, 12> scaleTuning{};
    Cents keyShift = 0;
    // The same on all channels of a port.
    Cents masterFineTuning = 0;
    Cents masterCoarseTuning = 0;
    /// 1 more than each value of each key, or 0.
    std::array<std::uint8_t, kKeys * kDrumValueCount> drums{};
};

inline Part::Part() noexcept {
    for (const Value value : {kReceiveChannel, kReceivePort, kHighKey, kHighVelocity, kDryLevel}) {
        values[value] = 127;
    }
    values[kVelocityDepth] = values[kVelocityOffset] = 64;
    values[kDetuneHigh] = 8;
    values[kEqualized] = values[kDrumSetup] = values[kSameKey] = 1;
    values[kFirstSource] = 16;
    values[kSecondSource] = 17;
    for (int value = kTakesBend; value <= kTakesBank; ++value) {
        values[value] = 1;
    }
}

}  // namespace tutti::midi
