#include "hosts/osc/server/frame_clock.h"

#include <algorithm>
#include <cmath>

namespace tutti::osc {

void FrameClock::observe(TimeTag time, Frame frame) noexcept {
    const double audioSeconds = static_cast<double>(frame) / sampleRate_;
    if (origin_.isImmediate()) {
        origin_ = time;
        highest_.fill(audioSeconds);
    }
    const double before = now_;
    now_ = time.secondsAfter(origin_);
    const double seen = audioSeconds - now_;
    if (std::abs(now_ - before) > 1) {  // the system's clock was set, or the machine slept
        highest_.fill(seen);
    } else if (std::floor(now_) != std::floor(before)) {
        highest_ = {seen, highest_[0]};
    }
    highest_[0] = std::max(highest_[0], seen);

    const double error = std::ranges::max(highest_) - offset_;
    if (std::abs(now_ - lastUse_) >= kPauseSeconds || std::abs(error) > kJumpSeconds) {
        offset_ += error;
    } else if (std::abs(error) > kToleranceSeconds) {
        offset_ += std::copysign(kSlew * std::clamp(now_ - before, 0.0, 1.0), error);
    }
}

Frame FrameClock::frameAt(TimeTag time) noexcept {
    lastUse_ = now_;
    return std::llround((time.secondsAfter(origin_) + offset_) * sampleRate_);
}

}  // namespace tutti::osc
