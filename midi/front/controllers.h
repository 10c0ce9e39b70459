// The controller numbers that the front half gives a meaning.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace tutti::midi::cc {

inline constexpr int kBankMsb = 0;
inline constexpr int kModulation = 1;
inline constexpr int kBreath = 2;
inline constexpr int kPortamentoTime = 5;
inline constexpr int kDataMsb = 6;
inline constexpr int kVolume = 7;
inline constexpr int kBalance = 8;
inline constexpr int kPan = 10;
inline constexpr int kExpression = 11;
inline constexpr int kBankLsb = 32;
inline constexpr int kPortamentoTimeLsb = 37;
inline constexpr int kDataLsb = 38;
inline constexpr int kExpressionLsb = 43;
inline constexpr int kSustain = 64;
inline constexpr int kPortamento = 65;
inline constexpr int kSostenuto = 66;
inline constexpr int kSoft = 67;
inline constexpr int kLegato = 68;
inline constexpr int kFirstSoundController = 70;
inline constexpr int kResonance = 71;
inline constexpr int kReleaseTime = 72;
inline constexpr int kAttackTime = 73;
inline constexpr int kBrightness = 74;
inline constexpr int kDecayTime = 75;
inline constexpr int kVibratoRate = 76;
inline constexpr int kVibratoDepth = 77;
inline constexpr int kVibratoDelay = 78;
inline constexpr int kLastSoundController = 79;
inline constexpr int kPortamentoControl = 84;
inline constexpr int kVelocityPrefix = 88;
inline constexpr int kFirstEffectDepth = 91;
inline constexpr int kReverbDepth = 91;
inline constexpr int kChorusDepth = 93;
inline constexpr int kDelayDepth = 94;
inline constexpr int kLastEffectDepth = 95;
inline constexpr int kDataIncrement = 96;
inline constexpr int kNrpnLsb = 98;
inline constexpr int kNrpnMsb = 99;
inline constexpr int kRpnLsb = 100;
inline constexpr int kRpnMsb = 101;
inline constexpr int kAllSoundOff = 120;
inline constexpr int kResetControllers = 121;
inline constexpr int kLocalControl = 122;
inline constexpr int kAllNotesOff = 123;
inline constexpr int kOmniOff = 124;
inline constexpr int kMono = 126;

inline constexpr std::array<std::uint8_t, 3> kPedals{kSustain, kSostenuto, kSoft};

constexpr bool isPedal(int controller) noexcept {
    return std::ranges::count(kPedals, controller) > 0;
}

/// The middle of a 7-bit range, and of a 14-bit one.
inline constexpr int kCentre = 64;
inline constexpr int kWideCentre = 8192;

}  // namespace tutti::midi::cc
