// The small bank and song that inputs are played with, and that seeds are made from.
#pragma once

#include "banks/bank.h"
#include "midi/song/song.h"
#include "tests/support/bank_builder.h"

namespace tutti::test::fuzz {

/// The only place where a target reads or writes.
const TempFolder& scratchFolder();

/// Some hundred frames, so that mutations seldom land in sample data.
SampleSpec shortSample();
/// Melodic presets and a drum kit, with layers, modulators, envelopes and every kind of loop.
BankSpec variedBank();
/// The same, opened once from scratchFolder(), and resident.
const std::shared_ptr<const banks::Bank>& sharedBank();
const std::shared_ptr<const midi::Song>& shortSong();

}  // namespace tutti::test::fuzz
