#include "hosts/cli/interrupt.h"

#include <atomic>
#include <chrono>
#include <csignal>

namespace tutti::cli {
namespace {

/// `timeout` signals a program and then its whole group. So a signal that follows this soon is the same one.
constexpr std::chrono::milliseconds kEchoOfASignal(250);

std::atomic<int> caught{0};
std::atomic<std::chrono::steady_clock::time_point> firstCaught{};

void onInterrupt(int number) {
    const auto now = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point first{};
    if (!firstCaught.compare_exchange_strong(first, now) && now - first > kEchoOfASignal) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
    caught.store(number, std::memory_order_relaxed);
}

}  // namespace

void catchInterrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action{};
        sigaction(number, nullptr, &action);
        if (number == SIGHUP && action.sa_handler == SIG_IGN) {
            continue;  // run under nohup
        }
        action.sa_handler = onInterrupt;
        action.sa_flags = 0;
        sigaction(number, &action, nullptr);
    }
}

bool wasInterrupted() noexcept {
    return caught.load(std::memory_order_relaxed) != 0;
}

void throwIfInterrupted() {
    if (wasInterrupted()) {
        throw Interrupted();
    }
}

int dieOfInterrupt() noexcept {
    const int number = caught.load(std::memory_order_relaxed);
    std::signal(number, SIG_DFL);
    std::raise(number);
    return 128 + number;
}

}  // namespace tutti::cli
