#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <thread>
#include <vector>

#include "base/os/semaphore.h"

namespace tutti::audio {

/// Whether a deadline waits for the result.
enum class Pace { Live, Offline };

/// Threads that help the rendering thread through independent tasks.
///
/// The rendering thread takes tasks itself, so a worker that wakes late or never delays nothing. It
/// waits only for a task that a worker has begun, and there is no lock. Live, a worker takes on the
/// rendering thread's priority each time it wakes, and stays out if it may not.
class Workers {
public:
    /// Work that goes on beside the tasks, offline.
    class Background {
    public:
        /// [any worker] Does some if there is any, and says whether it did.
        virtual bool step() noexcept = 0;
        /// [any worker] Whether the rendering thread will soon have to wait for it.
        virtual bool isBehind() const noexcept = 0;

    protected:
        ~Background() = default;
    };

    Workers(int count, Pace pace);
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    ~Workers();

    int count() const noexcept { return static_cast<int>(threads_.size()); }
    Pace pace() const noexcept { return pace_; }
    /// [not real-time safe] The system's ids, for a host that can give them a priority which they cannot
    /// take.
    std::vector<int> threadIds() const;

    /// [rendering thread] Calls task(0) to task(tasks - 1), at most 65,535, and returns when all are done.
    template <class Task>
    void run(int tasks, const Task& task) noexcept {
        run(tasks, task, task);
    }

    /// [rendering thread] The same, but it calls `own` for the tasks that it takes itself, and returns how
    /// many. Those are the first, in order. The workers start from the last, so that from run to run most
    /// tasks find their data in the same core's cache.
    template <class Own, class Task>
    int run(int tasks, const Own& own, const Task& task) noexcept {
        offer(tasks, &task,
              [](const void* erased, int index) { (*static_cast<const Task*>(erased))(index); });
        int taken = 0;
        while (claim(End::First)) {
            own(taken++);
        }
        awaitWorkers(tasks - taken);
        return taken;
    }

    /// [rendering thread] Null removes it, and waits until no worker is inside it.
    void setBackground(Background* background) noexcept;
    /// [rendering thread] Wakes up to `most` sleeping workers.
    void wake(int most) noexcept;
    /// One turn of a loop that waits for another thread.
    void relax(int turn) const noexcept;

private:
    using Call = void (*)(const void* task, int index);

    enum class End { First, Last };

    void offer(int tasks, const void* task, Call call) noexcept;
    std::optional<int> claim(End end) noexcept;
    void awaitWorkers(int tasks) noexcept;
    bool takeTask() noexcept;
    /// A task, or a step of the background. False if there was neither.
    bool takeWork() noexcept;
    void work(int index) noexcept;
    void stop() noexcept;

    const Pace pace_;
    /// 0 until its thread has begun.
    std::vector<std::atomic<int>> threadIds_;
    std::vector<std::thread> threads_;
    os::Semaphore alarm_;

    // Written before the ticket is released, and read after a task is claimed from it.
    alignas(64) const void* task_ = nullptr;
    Call call_ = nullptr;
    /// The run's number, and the end and the start of the tasks that are left, in 32, 16 and 16 bits.
    std::atomic<std::uint64_t> ticket_{0};
    /// By the workers, in this run.
    alignas(64) std::atomic<int> finished_{0};

    alignas(64) std::atomic<Background*> background_{nullptr};
    std::atomic<bool> stopping_{false};
    /// The system's id of the rendering thread, whose priority live workers adopt.
    std::atomic<int> leader_{0};
    alignas(64) std::atomic<int> sleepers_{0};
    alignas(64) std::atomic<int> inBackground_{0};
};

}  // namespace tutti::audio
