// The events that hold notes or let them go, which playback must know in order to leave nothing hanging.
#pragma once

#include "midi/event.h"
#include "midi/front/controllers.h"

namespace tutti::midi::playback {

inline bool isPedal(const Event& event) noexcept {
    return event.kind == Kind::Controller && cc::isPedal(event.number);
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
