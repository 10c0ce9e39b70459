#pragma once

#include <cmath>
#include <vector>

#include "base/units.h"

namespace tutti::test {

/// The frames at which sound begins, at the start or after a block or more of silence.
inline std::vector<Frame> onsetsOf(const std::vector<float>& samples) {
    std::vector<Frame> onsets;
    Frame silent = kBlockFrames;
    for (Frame frame = 0; frame < std::ssize(samples); ++frame) {
        const bool sounds = std::abs(samples[frame]) > 1e-6F;
        if (sounds && silent >= kBlockFrames) {
            onsets.push_back(frame);
        }
        silent = sounds ? 0 : silent + 1;
    }
    return onsets;
}

}  // namespace tutti::test
