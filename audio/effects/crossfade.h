#pragma once

#include "base/units.h"

#include <algorithm>
#include <cmath>

namespace tutti::audio {

/// A value that moves in a straight line through one block.
struct Ramp {
    float start = 0;
    float step = 0;

    static Ramp between(float first, float last) noexcept { return {first, (last - first) / kBlockFrames}; }
    bool isZero() const noexcept { return start == 0 && step == 0; }
    float at(int frame) const noexcept { return start + step * static_cast<float>(frame); }
};

/// Covers that share of the way to `target`, and arrives once it is close.
inline float approach(float value, float target, float share) noexcept {
    constexpr float kCloseEnough = 1e-6F;
    const float next = value + (target - value) * share;
    return next == value || std::abs(target - next) < kCloseEnough ? target : next;
}

/// Times the fade from one set of an effect's coefficients to the next. A set that arrives during
/// a fade waits for its end, so that a stream of changes is followed without a jump.
template <class Coefficients>
class Crossfade {
public:
    explicit Crossfade(double sampleRate)
        : blocks_(std::max(1, static_cast<int>(kSeconds * sampleRate / kBlockFrames))), done_(blocks_) {}

    void set(const Coefficients& wanted) noexcept {
        wanted_ = wanted;
        waiting_ = started_;
        if (!started_) {
            to_ = wanted;
        }
    }

    /// Ends any fade. Until the next block, changes apply at once.
    void reset() noexcept {
        to_ = wanted_;
        done_ = blocks_;
        started_ = waiting_ = false;
    }

    /// From now on changes fade, as they do after the first advance().
    void start() noexcept { started_ = true; }

    /// Call at the start of each block.
    void advance() noexcept {
        started_ = true;
        done_ = std::min(done_ + 1, blocks_);
        if (waiting_ && !moving()) {
            from_ = to_;
            to_ = wanted_;
            done_ = 0;
            waiting_ = false;
        }
    }

    bool moving() const noexcept { return done_ < blocks_; }
    const Coefficients& from() const noexcept { return moving() ? from_ : to_; }
    const Coefficients& to() const noexcept { return to_; }
    const Coefficients& wanted() const noexcept { return wanted_; }

    /// In this block, the value that is `first` at the start of the fade and `last` at its end.
    Ramp between(float first, float last) const noexcept {
        if (!moving()) {
            return {last, 0};
        }
        const float perBlock = (last - first) / static_cast<float>(blocks_);
        return {first + perBlock * static_cast<float>(done_), perBlock / kBlockFrames};
    }

private:
    static constexpr double kSeconds = 0.04;

    Coefficients from_{};
    Coefficients to_{};
    Coefficients wanted_{};
    int blocks_;
    int done_;
    bool started_ = false;
    bool waiting_ = false;
};

}  // namespace tutti::audio
