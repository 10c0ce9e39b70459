// The audio half reports a voice's end late and its level never, so the front half estimates both.
#pragma once

#include "midi/front/voice_slot.h"

namespace tutti::midi {

/// Whether its envelope or its sample should have run out by `frame`.
bool hasEnded(const VoiceSlot& voice, Frame frame, float sampleRate) noexcept;
/// Whether it would sound for ever without a release.
bool isEndless(const VoiceSlot& voice) noexcept;
/// How much it would be missed from `frame` on: about its level, in centibels above full scale.
float audibility(const VoiceSlot& voice, Frame frame, float sampleRate) noexcept;

}  // namespace tutti::midi
