#pragma once

#include <span>

#include "soundfont/modulator.h"

namespace tutti::sf {

/// What every instrument zone starts with (SoundFont 2.04, section 8.4, as docs/banks.md amends it).
std::span<const Modulator> defaultModulators() noexcept;

}  // namespace tutti::sf
