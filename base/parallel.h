#pragma once

#include <chrono>
#include <functional>
#include <stop_token>

namespace tutti {

/// Runs `work` on the calling thread and on up to `threads - 1` others, and waits for all of them.
/// Rethrows the first exception.
void runOnThreads(int threads, const std::function<void()>& work);

/// Sleeps for that long, or until a stop is requested.
void sleepUnlessStopped(const std::stop_token& stop, std::chrono::milliseconds time);

}  // namespace tutti
