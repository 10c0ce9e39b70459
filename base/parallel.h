#pragma once

#include <functional>

namespace tutti {

/// Runs `work` on the calling thread and on up to `threads - 1` others, and waits for all of them.
/// Rethrows the first exception.
void runOnThreads(int threads, const std::function<void()>& work);

}  // namespace tutti
