#pragma once

#include <array>
#include <atomic>
#include <limits>

#include "base/units.h"

namespace tutti::engine {

/// Lays the moment at which an event arrives on the audio clock, one period ahead.
///
/// A callback can come late but never early, so the earliest of the recent ones shows where the device's
/// clock stands. Going by that one, events keep their distances however the callbacks jitter or bunch,
/// and none lands on a frame that is already rendered.
class ArrivalClock {
public:
    /// A callback counts for at least this long, and for less than twice as long.
    static constexpr double kMemorySeconds = 0.25;

    explicit ArrivalClock(double sampleRate) noexcept : sampleRate_(sampleRate) {}

    /// [while nothing renders] Forgets the callbacks so far.
    void setSampleRate(double sampleRate) noexcept;

    /// The system's steady time, in seconds.
    static double seconds() noexcept;

    /// [audio thread] The callback that began at `time` renders up to `end`.
    void observe(double time, Frame end) noexcept;
    /// [any thread, real-time safe]
    Frame frameAt(double time) const noexcept;

private:
    static constexpr double kUnknown = -std::numeric_limits<double>::infinity();

    /// Stands alone, so relaxed.
    std::atomic<double> sampleRate_;
    /// The highest `end - time * sampleRate` since `began_`, and in the stretch before.
    std::array<double, 2> highest_{kUnknown, kUnknown};
    double began_ = kUnknown;
    /// The higher of the two. It publishes no other memory, so it is relaxed.
    std::atomic<double> offset_{kUnknown};
};

}  // namespace tutti::engine
