#include "hosts/devices/watcher.h"

#include <fmt/format.h>

#include <chrono>

#include "base/parallel.h"

namespace tutti::devices {

std::jthread watch(const Reporter& reporter, std::function<void(bool retry)> look) {
    static constexpr auto kLookInterval = std::chrono::milliseconds(100);
    constexpr int kLooksPerRetry = 5;
    return std::jthread([reporter, look = std::move(look)](const std::stop_token& stop) {
        for (int looks = 1; !stop.stop_requested(); looks = (looks + 1) % kLooksPerRetry) {
            try {
                look(looks == 0);
            } catch (const std::exception& error) {  // out of memory or threads, which may pass
                reporter.warn(fmt::format("cannot look after the devices: {}", error.what()));
            }
            sleepUnlessStopped(stop, kLookInterval);
        }
    });
}

}  // namespace tutti::devices
