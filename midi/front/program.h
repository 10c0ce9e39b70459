#pragma once

#include <cstdint>
#include <memory>

#include "banks/bank.h"

namespace tutti::midi {

/// How controllers 0 and 32 choose a bank, until a reset message says otherwise.
enum class BankSelect : std::uint8_t { Gm, Gs, Xg, Mma };

/// All that two controllers can select, and so the most that a bank may be moved by, either way.
inline constexpr int kHighestBank = 16383;

/// A bank in the stack.
struct LoadedBank {
    /// From 1, never reused.
    int id = 0;
    /// Added to the bank numbers of its presets.
    int offset = 0;
    std::shared_ptr<const banks::Bank> bank;
    /// In place of the default modulators that it was read with, unless null.
    const banks::ModulatorList* defaults = nullptr;
};

/// What a channel was asked to play, and what it found.
struct ProgramChoice {
    int bank = 0;
    int program = 0;
    /// 0 and null if no bank has anything for it.
    int bankId = 0;
    const banks::Preset* preset = nullptr;
};

}  // namespace tutti::midi
