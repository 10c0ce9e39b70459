#pragma once

#include <algorithm>
#include <chrono>
#include <utility>

namespace tutti::engine {

/// Tells a program that pulls sound as fast as it can from a sound card's callback. It counts by how much the
/// sound is ahead of a clock that runs at twice real time, which no card keeps up with.
class HeadStart {
public:
    /// [real-time safe] More sound is about to be rendered.
    void add(double seconds) noexcept {
        const Clock::time_point now = Clock::now();
        const std::chrono::duration<double> passed = now - std::exchange(last_, now);
        seconds_ =
            std::clamp(seconds_ + std::exchange(adding_, seconds) - 2 * passed.count(), 0.0, kMostSeconds);
    }
    /// Whether the caller has so much sound in hand that a short wait cannot be heard.
    bool isAmple() const noexcept { return seconds_ >= kAmpleSeconds; }

private:
    using Clock = std::chrono::steady_clock;

    static constexpr double kAmpleSeconds = 0.25;
    /// Keeps the memory short of a caller that slows down to real time.
    static constexpr double kMostSeconds = 1;

    Clock::time_point last_;
    double adding_ = 0;
    double seconds_ = 0;
};

}  // namespace tutti::engine
