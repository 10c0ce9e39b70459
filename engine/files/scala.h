// The tuning files of Scala: a scale (.scl) and, if one is wanted, its mapping to the keyboard (.kbm).
#pragma once

#include "base/text_file.h"
#include "midi/front/tunings.h"

namespace tutti::engine {

/// Without a keymap the scale starts on key 60, at its usual pitch. Without a scale the keymap lays out equal
/// temperament. The result is for bank 0 and program 0. Throws ReadError.
midi::Tuning readScala(const TextFile* scale, const TextFile* keymap);

/// The same, with an empty path for none.
midi::Tuning readScalaFiles(const std::filesystem::path& scale, const std::filesystem::path& keymap);

}  // namespace tutti::engine
