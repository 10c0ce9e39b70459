#pragma once

#include <span>

#include "banks/modulator.h"

namespace tutti::banks {

/// What every instrument zone starts with (SoundFont 2.04, section 8.4, as docs/banks.md amends it).
std::span<const Modulator> defaultModulators() noexcept;

/// The list that a zone would have, had it started with `defaults`. It is made in `room`, as far as that
/// goes, which is at least as long as the zone's.
std::span<Modulator> withOtherDefaults(const ModulatorList& zone, std::span<const Modulator> defaults,
                                       std::span<Modulator> room) noexcept;

}  // namespace tutti::banks
