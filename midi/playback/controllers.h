// The controllers that playback must know in order to leave nothing hanging.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "midi/front/controllers.h"
#include "midi/message.h"

namespace tutti::midi::playback {

inline constexpr std::array<std::uint8_t, 3> kPedals{cc::kSustain, cc::kSostenuto, cc::kSoft};

inline bool isPedal(const Message& message) noexcept {
    return message.kind == Kind::Controller && std::ranges::count(kPedals, message.data1) > 0;
}

inline bool liftsAllPedals(const Message& message) noexcept {
    return message.kind == Kind::Controller && message.data1 == cc::kResetControllers;
}

/// All Sound Off, All Notes Off, and the mode changes that imply it.
inline bool endsAllNotes(const Message& message) noexcept {
    return message.kind == Kind::Controller &&
           (message.data1 == cc::kAllSoundOff || message.data1 >= cc::kAllNotesOff);
}

}  // namespace tutti::midi::playback
