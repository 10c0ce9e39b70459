// What GS, XG and GM2 let the wheels, pressure and two controllers do to a part.
#pragma once

#include "midi/front/tone.h"

namespace tutti::midi {

/// `value` is as all three standards send it. The bend's pitch and the wheel's vibrato are the registered
/// parameters of the same meaning.
void setMatrix(Channel& channel, Part::Source source, Part::Target target, int value) noexcept;

/// Takes all effects from a source.
void clearMatrix(Channel& channel, Part::Source source) noexcept;

void applyMatrix(const Channel& channel, const NoteInputs& note, GeneratorValues& values) noexcept;

}  // namespace tutti::midi
