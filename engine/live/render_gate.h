#pragma once

#include <atomic>
#include <chrono>
#include <thread>

namespace tutti::engine {

/// Lets another thread change what rendering uses. The audio thread only tries it, and is silent if it is
/// shut.
class RenderGate {
public:
    bool try_lock() noexcept {  // NOLINT(readability-identifier-naming): for std::unique_lock
        return !taken_.test_and_set(std::memory_order_acquire);
    }
    void lock() {
        while (!try_lock()) {
            std::this_thread::sleep_for(std::chrono::microseconds(100));
        }
    }
    void unlock() noexcept { taken_.clear(std::memory_order_release); }

private:
    std::atomic_flag taken_;
};

}  // namespace tutti::engine
