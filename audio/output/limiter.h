#pragma once

#include <array>

#include "audio/target.h"

namespace tutti::audio {

/// As the settings synth.limiter.* describe them.
struct LimiterOptions {
    float ceiling = 1;
    float attackMs = 0;
    float holdMs = 0;
    float releaseMs = 0;
    int stages = 1;
    float link = 1;
};

/// Keeps stereo sound under a ceiling, without latency. Sound that stays under the threshold
/// passes bit for bit, and the result does not depend on how frames are split between calls.
class Limiter {
public:
    /// Where the knee starts: 1 dB under the ceiling.
    static constexpr float kThreshold = 0.891F;

    Limiter(double sampleRate, Target target, const LimiterOptions& options);

    /// In place. A frame that is infinite or not a number becomes silence.
    void process(float* left, float* right, int frames) noexcept;
    /// How many frames from here on process() would leave as they are.
    int countPassed(const float* left, const float* right, int frames) const noexcept {
        return atRest() ? countQuiet_(left, right, frames, threshold_) : 0;
    }
    void clear() noexcept { sides_ = {}; }

    // The two parts of process(), for one who looks ahead.

    /// The most gain that each side of this frame can have.
    std::array<double, 2> needed(float left, float right) const noexcept;
    /// Takes the next frame, silencing it if need be, and returns the gain of each side.
    std::array<double, 2> follow(float& left, float& right) noexcept;

private:
    struct Side {
        double gain = 1;
        int holdLeft = 0;
    };

    bool atRest() const noexcept { return sides_[0].gain == 1 && sides_[1].gain == 1; }

    int (*countQuiet_)(const float* left, const float* right, int frames, float threshold);
    float threshold_;
    double ceiling_;
    float link_;
    int holdFrames_;
    double releasePerFrame_;
    std::array<Side, 2> sides_;
};

}  // namespace tutti::audio
