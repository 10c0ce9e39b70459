#include "audio/workers.h"

#include <chrono>
#include <system_error>

#include "audio/scoped_flush_denormals.h"
#include "base/os/system.h"

namespace tutti::audio {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

/// Offline the next span is moments away. Live, spinning would starve whatever has lower priority.
constexpr auto kOfflineSpin = 500us;
constexpr auto kLiveSpin = 20us;
constexpr int kTurnsBeforeYielding = 4096;

}  // namespace

Workers::Workers(int count, Pace pace) : pace_(pace), threadIds_(count) {
    try {
        for (int i = 0; i < count; ++i) {
            threads_.emplace_back([this, i] { work(i); });
        }
    } catch (const std::system_error& error) {
        stop();
        throw std::system_error(error.code(), "cannot start as many threads as synth.cpu-cores asks for");
    } catch (...) {
        stop();
        throw;
    }
}

Workers::~Workers() {
    stop();
}

std::vector<int> Workers::threadIds() const {
    std::vector<int> ids;
    for (const std::atomic<int>& id : threadIds_) {
        while (id.load(std::memory_order_relaxed) == 0) {
            std::this_thread::yield();
        }
        ids.push_back(id.load(std::memory_order_relaxed));
    }
    return ids;
}

void Workers::stop() noexcept {
    stopping_.store(true, std::memory_order_relaxed);  // the semaphore orders it for a sleeper
    for (std::size_t i = 0; i < threads_.size(); ++i) {
        alarm_.post();
    }
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

void Workers::offer(int tasks, const void* task, Call call) noexcept {
    if (pace_ == Pace::Live) {
        leader_.store(os::threadId(), std::memory_order_relaxed);
    }
    task_ = task;
    call_ = call;
    finished_.store(0, std::memory_order_relaxed);
    const std::uint64_t number = (ticket_.load(std::memory_order_relaxed) >> 32) + 1;
    ticket_.store(number << 32 | static_cast<std::uint64_t>(tasks) << 16, std::memory_order_release);
    wake(tasks - 1);
}

std::optional<int> Workers::claim(End end) noexcept {
    std::uint64_t ticket = ticket_.load(std::memory_order_relaxed);
    do {
        if ((ticket & 0xFFFF) == (ticket >> 16 & 0xFFFF)) {
            return std::nullopt;
        }
    } while (!ticket_.compare_exchange_weak(ticket, end == End::First ? ticket + 1 : ticket - 0x10000,
                                            std::memory_order_acquire, std::memory_order_relaxed));
    return static_cast<int>(end == End::First ? ticket & 0xFFFF : (ticket >> 16 & 0xFFFF) - 1);
}

void Workers::awaitWorkers(int tasks) noexcept {
    // Acquire pairs with the release in takeTask(): the tasks' results are visible.
    for (int turn = 0; finished_.load(std::memory_order_acquire) != tasks; ++turn) {
        relax(turn);
    }
}

bool Workers::takeTask() noexcept {
    const std::optional<int> index = claim(End::Last);
    if (index) {
        call_(task_, *index);
        finished_.fetch_add(1, std::memory_order_release);
    }
    return index.has_value();
}

void Workers::setBackground(Background* background) noexcept {
    // Sequentially consistent with takeWork(): either the worker sees the new pointer, or this
    // thread sees the worker inside.
    background_.store(background);
    for (int turn = 0; background == nullptr && inBackground_.load() != 0; ++turn) {
        relax(turn);
    }
}

bool Workers::takeWork() noexcept {
    if (background_.load(std::memory_order_relaxed) == nullptr) {
        return takeTask();
    }
    ++inBackground_;
    Background* background = background_.load();
    // The rendering thread waits for the tasks, and for the background only if that is far behind.
    const bool worked = background != nullptr &&
                        ((background->isBehind() && background->step()) || takeTask() || background->step());
    --inBackground_;
    return worked;
}

void Workers::wake(int most) noexcept {
    // Relaxed: a worker that falls asleep just now is missed, and the caller does its share.
    for (; most > 0 && sleepers_.load(std::memory_order_relaxed) > 0; --most) {
        sleepers_.fetch_sub(1, std::memory_order_relaxed);
        alarm_.post();
    }
}

void Workers::relax(int turn) const noexcept {
    if (pace_ == Pace::Offline && turn >= kTurnsBeforeYielding) {
        std::this_thread::yield();  // there may be more threads than cores
        return;
    }
#if defined(__SSE__)
    _mm_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
}

void Workers::work(int index) noexcept {
    threadIds_[index].store(os::threadId(), std::memory_order_relaxed);
    const ScopedFlushDenormals flush;
    const auto spin = pace_ == Pace::Live ? kLiveSpin : kOfflineSpin;
    int followed = 0;
    bool admitted = pace_ == Pace::Offline;
    Clock::time_point idleSince;
    for (int turn = 0; !stopping_.load(std::memory_order_relaxed); ++turn) {
        if (const int leader = leader_.load(std::memory_order_relaxed); leader != followed) {
            followed = leader;
            admitted = os::matchPriority(leader);
        }
        if (admitted && takeWork()) {
            turn = -1;
        } else if (turn == 0) {
            idleSince = Clock::now();
        } else if (turn % 32 != 0 || Clock::now() - idleSince < spin) {
            relax(turn);
        } else {
            sleepers_.fetch_add(1, std::memory_order_relaxed);
            alarm_.wait();
            followed = 0;  // a sound server may promote its thread at any time
            turn = -1;
        }
    }
}

}  // namespace tutti::audio
