// From bank select and program change to a preset.
#pragma once

#include "midi/front/bank_stack.h"
#include "midi/front/channel.h"

namespace tutti::midi {

/// Works out from controllers 0 and 32 which bank the next program change means.
void readBankControllers(Channel& channel) noexcept;
/// Names that bank directly.
void requestBank(Channel& channel, int bank) noexcept;
void changeProgram(Channel& channel, int program, const BankStack& banks) noexcept;
/// If that makes a difference, the channel plays the standard kit or the first melodic program at once.
void setRhythmPart(Channel& channel, bool rhythm, const BankStack& banks) noexcept;
/// False, changing nothing, if that bank of the stack has no such preset.
bool pinProgram(Channel& channel, int bankId, int bank, int program, const BankStack& banks) noexcept;
/// Finds the preset for what the channel was last asked to play, or the nearest there is.
void lookUpProgram(ProgramState& state, const BankStack& banks) noexcept;

}  // namespace tutti::midi
