#include "hosts/osc/server/job_queue.h"

namespace tutti::osc {

bool JobQueue::post(std::function<void()> job) {
    const std::scoped_lock lock(mutex_);
    if (jobs_.size() == kMaxJobs) {
        return false;
    }
    jobs_.push_back(std::move(job));
    posted_.notify_one();
    return true;
}

void JobQueue::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (posted_.wait(lock, stop, [this] { return !jobs_.empty(); }) && !stop.stop_requested()) {
        const std::function<void()> job = std::move(jobs_.front());
        jobs_.pop_front();
        lock.unlock();
        job();
        lock.lock();
    }
}

}  // namespace tutti::osc
