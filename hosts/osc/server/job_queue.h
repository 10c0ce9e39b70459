#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace tutti::osc {

/// A thread for slow jobs, which it does in order. Destruction waits for the present one and drops the
/// rest.
class JobQueue {
public:
    static constexpr std::size_t kMaxJobs = 256;

    /// False if kMaxJobs are waiting. The job throws nothing.
    [[nodiscard]] bool post(std::function<void()> job);

private:
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::deque<std::function<void()>> jobs_;
    std::jthread thread_{[this](const std::stop_token& stop) { work(stop); }};
};

}  // namespace tutti::osc
