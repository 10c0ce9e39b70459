#pragma once

#include <cstddef>
#include <cstdint>

#include "midi/front/observer.h"
#include "midi/front/tone.h"

namespace tutti::midi {

enum class VoiceState : std::uint8_t {
    /// Its key is down.
    Held,
    /// Kept by the sustain pedal.
    Sustained,
    /// Kept by the sostenuto pedal.
    Caught,
    Released,
    /// Released, and deaf to its channel, which has been reset since.
    Orphaned,
    /// Stolen or silenced. It has a slot but does not count towards the polyphony.
    Fading,
    Free,
};

struct VoiceSlot;

/// A voice's place in one VoiceList. Both are null while it is in none.
struct VoiceLink {
    VoiceSlot* previous = nullptr;
    VoiceSlot* next = nullptr;
};

/// The front half's side of a voice slot.
struct VoiceSlot : VoiceRecord {
    VoiceState state = VoiceState::Free;

    /// It, or one before it since the slot was last free, cut a fading voice that will never be reported.
    bool reused = false;
    /// Places in the command ring that it has not used yet.
    std::uint8_t reserved = 0;
    int exclusiveClass = 0;
    /// In sample frames, or 0 if it loops.
    std::int32_t unloopedLength = 0;
    /// Counts notes. The voices of one note share it.
    std::uint64_t note = 0;
    /// When its envelopes last began.
    Frame attack = 0;
    /// Of its latest start or update. No update may come before it.
    Frame updated = 0;

    const banks::Bank* bank = nullptr;
    /// BankStack::removals() when the slot was last free.
    std::uint64_t busySince = 0;

    InputSet inputs;
    Tone tone;
    /// Before muting.
    VoiceParams params;
    std::optional<VoiceExtras> extras;

    std::size_t heapPlace = 0;
    VoiceLink byState;
    VoiceLink byHeldKey;
    VoiceLink byPressedKey;
    VoiceLink byClass;
    VoiceLink byTurn;
    VoiceLink byDelay;
};

}  // namespace tutti::midi
