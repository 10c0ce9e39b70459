#include "base/parallel.h"

#include <future>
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

}  // namespace tutti
