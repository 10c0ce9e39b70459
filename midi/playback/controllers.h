// The controllers that playback must know in order to leave nothing hanging.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "midi/message.h"

namespace tutti::midi::playback {

/// Sustain, sostenuto and soft.
inline constexpr std::array<std::uint8_t, 3> kPedals{64, 66, 67};

inline bool isPedal(const Message& message) noexcept {
    return message.kind == Kind::Controller && std::ranges::count(kPedals, message.data1) > 0;
}

/// Reset All Controllers.
inline bool liftsAllPedals(const Message& message) noexcept {
    return message.kind == Kind::Controller && message.data1 == 121;
}

/// All Sound Off, All Notes Off, and the mode changes that imply it.
inline bool endsAllNotes(const Message& message) noexcept {
    return message.kind == Kind::Controller && (message.data1 == 120 || message.data1 >= 123);
}

}  // namespace tutti::midi::playback
