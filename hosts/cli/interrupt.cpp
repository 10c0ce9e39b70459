#include "hosts/cli/interrupt.h"

#include <atomic>
#include <csignal>

namespace tutti::cli {
namespace {

std::atomic<int> caught{0};

}  // namespace

void catchInterrupts() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action{};
        sigaction(number, nullptr, &action);
        if (number == SIGHUP && action.sa_handler == SIG_IGN) {
            continue;  // run under nohup
        }
        action.sa_handler = [](int signal) { caught.store(signal, std::memory_order_relaxed); };
        action.sa_flags = static_cast<int>(SA_RESETHAND);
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
