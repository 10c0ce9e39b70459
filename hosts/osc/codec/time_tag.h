#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>

namespace tutti::osc {

/// Seconds since 1900 in 32.32 fixed point. They wrap in 2036, so tags are only ever subtracted.
struct TimeTag {
    static constexpr double kPerSecond = 0x1p32;

    std::uint64_t bits = 1;

    /// The specification reserves 1; some senders write 0.
    bool isImmediate() const noexcept { return bits <= 1; }
    /// Negative if `other` is later.
    double secondsAfter(TimeTag other) const noexcept {
        return static_cast<double>(static_cast<std::int64_t>(bits - other.bits)) / kPerSecond;
    }
    TimeTag plus(double seconds) const noexcept { return {bits + std::llround(seconds * kPerSecond)}; }

    /// By the system's clock, which is what senders go by.
    static TimeTag now() noexcept {
        constexpr std::uint64_t kSecondsBefore1970 = 2'208'988'800;
        const auto time = std::chrono::system_clock::now().time_since_epoch();
        const auto whole = std::chrono::floor<std::chrono::seconds>(time);
        return TimeTag{(whole.count() + kSecondsBefore1970) << 32}.plus(
            std::chrono::duration<double>(time - whole).count());
    }

    bool operator==(const TimeTag&) const = default;
};

}  // namespace tutti::osc
