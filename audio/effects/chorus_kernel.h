// One block of the chorus: moving taps on one delay line.
#pragma once

#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/sweep.h"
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

/// A tap on the line that writes at offset 0 of `memory`.
inline ChorusTap tapOn(DelayMemory& memory, Ramp delay, float left, float right) noexcept {
    // The pointer is taken at the oldest frame that the block may read, and then moved to the newest.
    const float end = delay.at(kBlockFrames);
    const auto least = static_cast<int>(std::min(delay.start, end)) - 1;
    const auto most = static_cast<int>(std::max(delay.start, end)) + 1;
    return {memory.at(-most - kOldestTap) + (most - least),
            {delay.start - static_cast<float>(least), delay.step},
            left,
            right};
}

struct ChorusKernels {
    /// Overwrites `output` with `input` times `gain`.
    void (*record)(const float* input, Ramp gain, float* output);
    /// Overwrites `left` and `right` with the sum of the taps.
    void (*play)(std::span<const ChorusTap> taps, float* left, float* right);
};

ChorusKernels chorusKernelsFor(Target target);

}  // namespace tutti::audio
