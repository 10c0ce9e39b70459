// The controllers that playback must know in order to leave nothing hanging.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "midi/event.h"
#include "midi/front/controllers.h"

namespace tutti::midi::playback {

inline constexpr std::array<std::uint8_t, 3> kPedals{cc::kSustain, cc::kSostenuto, cc::kSoft};

inline bool isPedal(const Event& event) noexcept {
    return event.kind == Kind::Controller && std::ranges::count(kPedals, event.number) > 0;
}

inline bool liftsAllPedals(const Event& event) noexcept {
    return event.kind == Kind::Controller && event.number == cc::kResetControllers;
}

/// All Sound Off, All Notes Off, and the mode changes that imply it.
inline bool endsAllNotes(const Event& event) noexcept {
    return event.kind == Kind::Controller &&
           (event.number == cc::kAllSoundOff || event.number >= cc::kAllNotesOff);
}

}  // namespace tutti::midi::playback
