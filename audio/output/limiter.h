#pragma once

#include "audio/target.h"

namespace tutti::audio {

/// Keeps stereo sound within full scale, without latency. Sound that stays under the threshold
/// passes bit for bit, and the result does not depend on how frames are split between calls.
class Limiter {
public:
    /// -1 dBFS, where the knee starts.
    static constexpr float kThreshold = 0.891F;

    Limiter(double sampleRate, Target target);

    /// In place. A frame that is infinite or not a number becomes silence.
    void process(float* left, float* right, int frames) noexcept;
    /// Whether process() would change nothing, in which case it need not be called.
    bool passes(const float* left, const float* right, int frames) const noexcept {
        return gain_ == 1 && countQuiet_(left, right, frames, kThreshold) == frames;
    }
    void clear() noexcept;

private:
    /// Returns the number of frames done: all, or fewer if the gain is back at 1.
    int limit(float* left, float* right, int frames) noexcept;

    int (*countQuiet_)(const float* left, const float* right, int frames, float threshold);
    int holdFrames_;
    double releasePerFrame_;
    double gain_ = 1;
    int holdLeft_ = 0;
};

}  // namespace tutti::audio
