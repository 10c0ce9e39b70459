#pragma once

#include <array>

#include "engine/synth/synth.h"
#include "hosts/osc/codec/time_tag.h"

namespace tutti::osc {

/// Lays time tags on the audio clock.
///
/// The audio clock advances a buffer at a time and drifts against the system's, so following it closely
/// would make notes jitter. While timed messages keep coming the mapping therefore stands still, and their
/// distances are exact. It catches up in the pauses, or very gradually if there are none.
class FrameClock {
public:
    /// Without timed messages for this long, the mapping is free to move.
    static constexpr double kPauseSeconds = 4;
    /// A larger error is worked off at kSlew seconds a second, even without a pause.
    static constexpr double kToleranceSeconds = 0.015;
    static constexpr double kSlew = 0.0005;
    /// A larger error means that a clock has jumped or stalled, and is removed at once.
    static constexpr double kJumpSeconds = 0.1;

    explicit FrameClock(double sampleRate) noexcept : sampleRate_(sampleRate) {}

    double sampleRate() const noexcept { return sampleRate_; }

    /// At `time` the first frame not yet rendered was `frame`. Call it many times a second.
    void observe(TimeTag time, Frame frame) noexcept;
    /// After the first observe().
    Frame frameAt(TimeTag time) noexcept;

private:
    double sampleRate_;
    /// Times are in seconds since this, and an offset is the audio clock's seconds less such a time.
    TimeTag origin_;
    double now_ = 0;
    double lastUse_ = -kPauseSeconds;
    double offset_ = 0;
    /// The highest offsets seen in the present second and in the one before. The highest is seen just as a
    /// buffer is rendered, and no event placed by it is late.
    std::array<double, 2> highest_{};
};

}  // namespace tutti::osc
