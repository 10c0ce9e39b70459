// What GM2, GS and XG let a song do to a sound, in terms of generators. The standards leave the
// amounts open; docs/midi.md lists these.
#pragma once

#include "midi/front/tone.h"

namespace tutti::midi {

/// The soft pedal, a sustain pedal that is half down, and controllers 71 to 78, except those on which the
/// tone has a modulator. Also a part's random pan.
void applySoundControllers(const Tone& tone, const Channel& channel, const NoteInputs& note,
                           GeneratorValues& values) noexcept;

/// What NRPNs and drum setups have done to its key.
void applyDrumKey(const Tone& tone, const Channel& channel, GeneratorValues& values) noexcept;

float delaySendOf(const Tone& tone, const Channel& channel) noexcept;

}  // namespace tutti::midi
