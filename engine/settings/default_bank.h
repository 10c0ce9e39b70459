#pragma once

#include <filesystem>
#include <vector>

#include "engine/settings/settings.h"

namespace tutti::engine {

/// synth.default-soundfont, or else the system's General MIDI bank. If there is none, throws
/// ReadError with a message that says how to get one.
std::filesystem::path defaultBankPath(const Settings& settings);

/// The folders for banks that this system has, the user's own first.
std::vector<std::filesystem::path> systemBankFolders();

}  // namespace tutti::engine
