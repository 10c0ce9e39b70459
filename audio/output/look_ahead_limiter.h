#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "audio/output/limiter.h"

namespace tutti::audio {

/// A Limiter for files. It holds frames back, so that the gain can glide down before a peak, and gives them
/// out in their own places: nothing is delayed. Sound that needs no limiting passes bit for bit.
class LookAheadLimiter {
public:
    using Sides = std::array<std::span<const float>, 2>;

    LookAheadLimiter(double sampleRate, Target target, const LimiterOptions& options);

    /// Returns the frames that are now final, at most `frames`. They last until the next call.
    Sides process(const float* left, const float* right, int frames);
    /// How many frames are held back. As many frames of silence bring them out.
    int lookAhead() const noexcept { return lookAhead_; }

private:
    /// A moving average of how far the gain is below 1. Integers keep its sum exact, so that it returns to 0.
    struct Average {
        std::int64_t next(std::int64_t cut) noexcept;

        std::vector<std::int64_t> cuts;
        std::size_t place = 0;
        std::int64_t sum = 0;
    };

    int lookAhead_;
    Limiter limiter_;
    /// For each side, in series.
    std::array<std::vector<Average>, 2> averages_;
    /// Until the averages hold nothing but zeros.
    int unsettled_ = 0;
    /// What the last call gave out, which has been limited, and then what is held back.
    std::array<std::vector<float>, 2> frames_;
    int givenOut_ = 0;
    /// The silence before the first frame is not given out.
    int toSkip_;
};

}  // namespace tutti::audio
