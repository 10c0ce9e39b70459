#pragma once

#include "engine/sound_test/sound_test.h"

namespace tutti::engine {

/// A setup that sounds as `channel` (from 0) of `synth` does now: it has the settings and banks, and the
/// channel's preset, controllers, bend, generator offsets, tuning and mode. It does not refer to `synth`.
SoundTestSetup setupLike(Synth& synth, int channel);

}  // namespace tutti::engine
