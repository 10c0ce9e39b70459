#pragma once

#include <cstdio>
#include <memory>

#include "engine/synth/synth.h"

namespace tutti::cli {

/// What -d prints: a line for each channel message, from a thread of its own. Live, it drops what that thread
/// cannot keep up with; offline it waits. Its destructor prints what is left.
std::unique_ptr<engine::Listener> makeEventDump(audio::Pace pace, std::FILE* out);

}  // namespace tutti::cli
