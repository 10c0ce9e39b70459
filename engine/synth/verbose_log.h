#pragma once

#include <cstdio>
#include <memory>

#include "audio/workers.h"
#include "engine/synth/listener.h"

namespace tutti::engine {

/// A listener that prints events and voices to `out`, from a thread of its own. Live, it drops and counts
/// what that thread cannot keep up with; offline it waits. Its destructor prints what is left.
std::unique_ptr<Listener> makeVerboseLog(double sampleRate, audio::Pace pace, std::FILE* out = stderr);

}  // namespace tutti::engine
