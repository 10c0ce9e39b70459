// What GM2, GS and XG let a song do to a sound, in terms of generators. The standards leave the
// amounts open; docs/midi.md lists these.
#pragma once

#include "midi/front/tone.h"

namespace tutti::midi {

/// The soft pedal and controllers 71 to 78, except those on which the tone has a modulator.
void applySoundControllers(const Tone& tone, const Channel& channel, GeneratorValues& values) noexcept;
void applyDrumKey(const DrumKey& drum, const Channel& channel, GeneratorValues& values) noexcept;

}  // namespace tutti::midi
