// For a program that makes presets and voices of its own. All is called under the front half's mutex.
#pragma once

#include "banks/preset.h"

namespace tutti::banks {

/// What a program has made of one voice. It must last until that voice is free.
struct VoiceEdit {
    /// Added to the region's values.
    PerGenerator<float> offsets;
    /// In place of the bank's, and with all its modulators, unless it is null.
    const Region* region = nullptr;
    /// That of the last voice which took it, as the front half notes here.
    mutable std::optional<std::uint32_t> slot;
};

/// Makes the voices of a preset that has no regions.
class HostedNotes {
public:
    virtual ~HostedNotes() = default;
    /// Each has a region. The list lasts until the next call.
    virtual std::span<const VoiceEdit* const> strike(int channel, int key, float velocity) noexcept = 0;
};

/// Finds the presets of a bank that has no list of them.
class HostedPresets {
public:
    virtual ~HostedPresets() = default;
    /// Null if there is none.
    virtual const Preset* find(int bank, int program) noexcept = 0;
};

}  // namespace tutti::banks
