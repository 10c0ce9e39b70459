#pragma once

#include <span>

#include "banks/modulator.h"

namespace tutti::banks {

/// What every instrument zone starts with (SoundFont 2.04, section 8.4, as docs/banks.md amends it).
std::span<const Modulator> defaultModulators() noexcept;

}  // namespace tutti::banks
