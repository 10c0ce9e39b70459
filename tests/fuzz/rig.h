#pragma once

#include <string_view>

#include "engine/synth/synth.h"
#include "tests/fuzz/targets.h"
#include "tests/support/bank_builder.h"

namespace tutti::test::fuzz {

/// Throws std::logic_error with `promise` unless it is `kept`.
void require(bool kept, const char* promise);
/// Requires text that is safe on a terminal: no control characters.
void requirePrintable(std::string_view text);
/// Requires finite samples, and returns whether any is not zero.
bool requireFinite(std::span<const float> samples);

std::string_view textOf(Input input);
/// The only place where a target reads or writes.
const TempFolder& scratchFolder();

/// Some hundred frames, so that mutations seldom land in sample data.
SampleSpec shortSample();
/// Melodic presets and a drum kit, with layers, modulators, envelopes and every kind of loop.
BankSpec variedBank();
/// The same, opened once from scratchFolder(), and resident.
const std::shared_ptr<const banks::Bank>& sharedBank();

/// Few voices at a low rate. The input's size picks the interpolation and the instruction set, so that
/// every byte is left to the format and a finding still repeats.
engine::Settings settingsFor(Input input);

/// A synthesizer whose output is checked.
class Rig {
public:
    explicit Rig(Input input);

    engine::Synth& synth() { return synth_; }
    /// sharedBank(), and a short song that waits in the player.
    void loadBankAndSong();
    void render(int frames);
    /// Silences the synthesizer and requires that both halves get all their voices back. Returns whether
    /// anything has sounded.
    bool finish();

private:
    engine::Synth synth_;
    bool sounded_ = false;
};

}  // namespace tutti::test::fuzz
