#pragma once

#include <filesystem>

#include "engine/settings/settings.h"

namespace tutti::engine {

/// synth.default-soundfont, or else the system's General MIDI bank. If there is none, throws
/// ReadError with a message that says how to get one.
std::filesystem::path defaultBankPath(const Settings& settings);

}  // namespace tutti::engine
