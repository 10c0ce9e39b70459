// Registered and non-registered parameters: those of MIDI, of GS and XG, of SoundFont 2.04 and of the AWE32.
#pragma once

#include <cstdint>

#include "midi/front/channel.h"

namespace tutti::midi {

/// What sounding voices have to follow.
enum class ParameterEffect : std::uint8_t { None, Sound, Tuning };

/// Whether it selects a parameter or enters data.
bool isParameterController(int number) noexcept;
/// Whether it is a command and no position, so that sending it again would not restore anything.
bool actsOnce(int controller) noexcept;
ParameterEffect receiveParameterController(Channel& channel, int number, int value,
                                           const Tunings& tunings) noexcept;
/// In the generator's own unit. False for a generator that cannot be changed.
bool setGeneratorOffset(Channel& channel, int generator, float offset) noexcept;

}  // namespace tutti::midi
