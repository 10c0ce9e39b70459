#include "base/parallel.h"

#include <condition_variable>
#include <future>
#include <mutex>
#include <vector>

namespace tutti {

void runOnThreads(int threads, const std::function<void()>& work) {
    std::vector<std::future<void>> others;  // Their destructors wait, also when an exception passes.
    for (int i = 1; i < threads; ++i) {
        // Work that the system has no thread for is deferred to get().
        others.push_back(std::async(std::launch::async | std::launch::deferred, std::cref(work)));
    }
    work();
    for (std::future<void>& other : others) {
        other.get();
    }
}

void sleepUnlessStopped(const std::stop_token& stop, std::chrono::milliseconds time) {
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
}

}  // namespace tutti
