#include "hosts/osc/server/frame_clock.h"

#include <doctest/doctest.h>

#include <utility>

namespace tutti::osc {
namespace {

constexpr double kRate = 48000;
constexpr int kBuffer = 256;
constexpr double kStepSeconds = 0.01;

/// A sound card that renders whole buffers, `drift` faster than the system's clock says.
struct Card {
    Frame frame() const { return static_cast<Frame>(played / kBuffer + 1) * kBuffer; }

    /// Returns how far the frame of a time moved against the one before, in frames.
    Frame step() {
        time = time.plus(kStepSeconds);
        played += kStepSeconds * kRate * (1 + drift);
        clock.observe(time, frame());
        const Frame before = std::exchange(mapped, clock.frameAt(time));
        return mapped - before - std::llround(kStepSeconds * kRate);
    }

    void idle(double seconds) {
        for (int count = 0; count < seconds / kStepSeconds; ++count) {
            time = time.plus(kStepSeconds);
            played += kStepSeconds * kRate * (1 + drift);
            clock.observe(time, frame());
        }
    }

    double errorSeconds() const { return std::abs(static_cast<double>(mapped) - played - kBuffer) / kRate; }

    double drift = 0;
    FrameClock clock{kRate};
    TimeTag time{0xFFFFFFF000000000};  // wraps after 16 seconds
    double played = 0x1p33;
    Frame mapped = 0;
};

TEST_CASE_FIXTURE(Card, "distances are exact to the frame in spite of buffers and of drift") {
    drift = 50e-6;
    idle(1);
    step();
    Frame moved = 0;
    for (int count = 0; count < 180 / kStepSeconds; ++count) {
        moved += std::abs(step());
    }
    CHECK(moved == 0);
    SUBCASE("and a pause catches up") {
        CHECK(errorSeconds() > 0.008);
        idle(FrameClock::kPauseSeconds + 1);
        step();
        CHECK(errorSeconds() < 0.001);
    }
}

TEST_CASE_FIXTURE(Card, "an hour without a pause stays in step, a frame at a time") {
    for (const double direction : {-1, 1}) {
        drift = direction * 200e-6;
        idle(5);
        step();
        Frame largest = 0;
        for (int count = 0; count < 3600 / kStepSeconds; ++count) {
            largest = std::max(largest, std::abs(step()));
        }
        CHECK(largest == 1);
        CHECK(errorSeconds() < FrameClock::kToleranceSeconds + 0.002);
    }
}

TEST_CASE_FIXTURE(Card, "a clock that jumps is followed") {
    idle(1);
    step();
    for (const double jump : {3600.0, -7200.0, 0.5, -0.5}) {
        time = time.plus(jump);
        for (int count = 0; count < 2.1 / kStepSeconds; ++count) {
            step();
        }
        CHECK(errorSeconds() < FrameClock::kToleranceSeconds);
    }
}

}  // namespace
}  // namespace tutti::osc
