// One block of the chorus: moving taps on one delay line.
#pragma once

#include "audio/effects/crossfade.h"
#include "audio/target.h"

#include <span>

namespace tutti::audio {

/// A tap whose delay changes by at most kSlowStep a frame keeps its whole frames of delay for
/// kTapRun frames, and so reads neighbouring frames. A faster one finds them anew for each frame.
inline constexpr int kTapRun = 16;
inline constexpr float kSlowStep = 0.025F;

struct ChorusTap {
    /// The oldest of the four frames that a delay of 0 reads for the block's first frame.
    const float* origin;
    /// Frames before the origin. Never negative.
    Ramp delay;
    float left;
    float right;
};

struct ChorusKernels {
    /// Overwrites `output` with `input` times `gain`.
    void (*record)(const float* input, Ramp gain, float* output);
    /// Overwrites `left` and `right` with the sum of the taps.
    void (*play)(std::span<const ChorusTap> taps, float* left, float* right);
};

ChorusKernels chorusKernelsFor(Target target);

}  // namespace tutti::audio
