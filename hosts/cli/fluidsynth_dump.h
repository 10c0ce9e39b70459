#pragma once

#include <cstdio>
#include <memory>

#include "engine/synth/synth.h"

namespace tutti::cli {

/// What -d prints: a line for each channel message, through a LogPrinter.
std::unique_ptr<engine::Listener> makeEventDump(audio::Pace pace, std::FILE* out);

}  // namespace tutti::cli
