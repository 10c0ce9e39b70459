#include "engine/live/arrival_clock.h"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace tutti::engine {

double ArrivalClock::seconds() noexcept {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void ArrivalClock::setSampleRate(double sampleRate) noexcept {
    began_ = kUnknown;
    offset_.store(kUnknown, std::memory_order_relaxed);
    sampleRate_.store(sampleRate, std::memory_order_relaxed);
}

void ArrivalClock::observe(double time, Frame end) noexcept {
    if (time - began_ >= kMemorySeconds) {
        highest_ = {kUnknown, time - began_ < 2 * kMemorySeconds ? highest_[0] : kUnknown};
        began_ = time;
    }
    highest_[0] =
        std::max(highest_[0], static_cast<double>(end) - time * sampleRate_.load(std::memory_order_relaxed));
    offset_.store(std::max(highest_[0], highest_[1]), std::memory_order_relaxed);
}

Frame ArrivalClock::frameAt(double time) const noexcept {
    return std::llround(std::max(
        0.0, offset_.load(std::memory_order_relaxed) + time * sampleRate_.load(std::memory_order_relaxed)));
}

}  // namespace tutti::engine
