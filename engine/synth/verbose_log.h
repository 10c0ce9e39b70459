#pragma once

#include <cstdio>
#include <memory>

#include "audio/workers.h"
#include "engine/synth/listener.h"

namespace tutti::engine {

/// A listener that prints events and voices to `out`, through a LogPrinter.
std::unique_ptr<Listener> makeVerboseLog(double sampleRate, audio::Pace pace, std::FILE* out = stderr);

}  // namespace tutti::engine
