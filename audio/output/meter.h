#pragma once

#include "audio/target.h"

#include <algorithm>

namespace tutti::audio {

struct Levels {
    struct Side {
        float peak = 0;
        double sumOfSquares = 0;

        Side& operator+=(const Side& other) noexcept {
            peak = std::max(peak, other.peak);
            sumOfSquares += other.sumOfSquares;
            return *this;
        }
    };

    Side left;
    Side right;

    float peak() const noexcept { return std::max(left.peak, right.peak); }

    /// Takes in the levels of further frames.
    Levels& operator+=(const Levels& other) noexcept {
        left += other.left;
        right += other.right;
        return *this;
    }
};

class Meter {
public:
    explicit Meter(Target target);

    /// Any number of frames, at any alignment.
    Levels measure(const float* left, const float* right, int frames) const noexcept {
        return {measureSide_(left, frames), measureSide_(right, frames)};
    }

private:
    Levels::Side (*measureSide_)(const float* samples, int frames);
};

}  // namespace tutti::audio
