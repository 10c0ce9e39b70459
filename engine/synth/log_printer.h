#pragma once

#include <fmt/format.h>

#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <cstdio>
#include <functional>
#include <string>
#include <thread>

#include "audio/workers.h"

namespace tutti::engine {

/// Prints what a Listener hears from a thread of its own, since a listener may not wait for a terminal. Live,
/// it drops and counts what that thread cannot keep up with; offline it waits. Its destructor prints what is
/// left.
template <class Entry>
class LogPrinter {
public:
    /// `describe` makes a line without its end.
    LogPrinter(audio::Pace pace, std::FILE* out, std::function<std::string(const Entry&)> describe)
        : pace_(pace), out_(out), describe_(std::move(describe)) {}

    /// The front half's mutex makes all callers one producer.
    void push(const Entry& entry) noexcept {
        while (!queue_.push(entry)) {
            if (pace_ == audio::Pace::Live) {
                dropped_.fetch_add(1, std::memory_order_relaxed);
                return;
            }
            std::this_thread::sleep_for(kPause);
        }
    }

private:
    static constexpr std::size_t kCapacity = 16384;
    static constexpr std::chrono::milliseconds kPause{5};

    void run(const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(kPause)) {
            print();
        }
        print();
    }

    void print() {
        std::string text;
        queue_.consume_all([&](const Entry& entry) { text += describe_(entry) + '\n'; });
        if (const std::uint64_t dropped = dropped_.exchange(0, std::memory_order_relaxed); dropped != 0) {
            text += fmt::format("tutti: the log fell behind and left out {} lines\n", dropped);
        }
        if (!text.empty()) {
            std::fwrite(text.data(), 1, text.size(), out_);
            std::fflush(out_);
        }
    }

    const audio::Pace pace_;
    std::FILE* const out_;
    const std::function<std::string(const Entry&)> describe_;
    boost::lockfree::spsc_queue<Entry> queue_{kCapacity};
    std::atomic<std::uint64_t> dropped_{0};
    /// Last, so that it ends first.
    std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }};
};

}  // namespace tutti::engine
