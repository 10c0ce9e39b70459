#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <thread>

#include "base/os/atomic_file.h"
#include "engine/settings/configuration.h"
#include "hosts/cli/batch.h"
#include "hosts/cli/batch_report.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

/// Hands tasks to the threads that call work(), and keeps count.
class Batch {
public:
    Batch(const RenderSetup& setup, const std::vector<RenderTask>& tasks, bool skipExisting,
          BatchReport* report)
        : setup_(setup),
          tasks_(tasks),
          skipExisting_(skipExisting),
          report_(report),
          bar_(fmt::format("{} songs", tasks.size()), !setup.quiet) {}

    void work() {
        for (std::size_t index = next_++; index < tasks_.size() && !wasInterrupted(); index = next_++) {
            try {
                attempt(tasks_[index]);
            } catch (const Interrupted&) {
                return;
            } catch (const engine::SongTooLong& error) {
                printWarning(error.what());
                note([&](BatchReport& report) { report.refused(tasks_[index], "too long", error.what()); });
                const std::scoped_lock lock(mutex_);
                ++skipped_;
            } catch (const std::bad_alloc&) {
                fail(tasks_[index], tasks_[index].songs.front().string() + ": out of memory");
            } catch (const std::exception& error) {
                fail(tasks_[index], error.what());
            }
            const std::scoped_lock lock(mutex_);
            bar_.show(static_cast<double>(rendered_ + skipped_ + failures_.size()) /
                      static_cast<double>(tasks_.size()));
        }
    }

    /// Prints the outcome and returns whether all went well. `planned` are the tasks in the report's order.
    bool conclude(std::span<const RenderTask> planned) {
        if (!wasInterrupted()) {
            note([&](BatchReport& report) { report.conclude(planned); });
        }
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began_;
        if (!setup_.quiet || !failures_.empty()) {
            printLine(fmt::format("{} rendered ({} of sound, {:.0f}x real time), {} skipped, {} failed{}",
                                  rendered_, formatTime(seconds_), seconds_ / taken.count(), skipped_,
                                  failures_.size(), failures_.empty() ? "" : ":"));
        }
        std::ranges::sort(failures_);
        for (const std::string& song : failures_) {
            printLine("  " + song);
        }
        return failures_.empty() && !reportFailed_;
    }

private:
    /// A report that cannot be written is given up, and the songs go on.
    void note(const auto& write) {
        const std::scoped_lock lock(mutex_);
        try {
            if (report_ != nullptr && !reportFailed_) {
                write(*report_);
            }
        } catch (const WriteError& error) {
            printError(error.what());
            reportFailed_ = true;
        }
    }

    void fail(const RenderTask& task, const std::string& message) {
        printError(message);
        note([&](BatchReport& report) { report.refused(task, "failed", message); });
        const std::scoped_lock lock(mutex_);
        failures_.push_back(task.songs.front().string());
    }

    void attempt(const RenderTask& task) {
        if (skipExisting_ && engine::isWritten(setup_.job, task.songs, task.output)) {
            note([&](BatchReport& report) { report.exists(task); });
            const std::scoped_lock lock(mutex_);
            ++skipped_;
            return;
        }
        std::error_code error;
        if (task.output.has_parent_path() && !fs::create_directories(task.output.parent_path(), error) &&
            error) {
            throw WriteError(task.output, error.message());
        }
        const engine::RenderSummary summary = runTask(setup_, task, false);
        note([&](BatchReport& report) { report.rendered(task, summary); });
        const std::scoped_lock lock(mutex_);
        seconds_ += summary.seconds;
        ++rendered_;
    }

    const RenderSetup& setup_;
    const std::vector<RenderTask>& tasks_;
    const bool skipExisting_;
    BatchReport* const report_;
    const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    std::atomic<std::size_t> next_{0};

    std::mutex mutex_;
    ProgressBar bar_;
    std::size_t rendered_ = 0;
    std::size_t skipped_ = 0;
    double seconds_ = 0;
    bool reportFailed_ = false;
    std::vector<std::string> failures_;
};

/// The largest songs go first, so that no thread is left with a long one at the end.
void sortBySize(std::vector<RenderTask>& tasks) {
    std::multimap<std::uintmax_t, RenderTask, std::greater<>> sized;
    for (RenderTask& task : tasks) {
        std::error_code ignored;
        const std::uintmax_t size = fs::file_size(task.songs.front(), ignored);
        sized.emplace(size, std::move(task));
    }
    std::ranges::transform(sized, tasks.begin(), [](auto& each) { return std::move(each.second); });
}

}  // namespace

int runBatch(RenderSetup setup, const std::vector<RenderTask>& tasks, bool skipExisting,
             const std::optional<std::string>& report) {
    const auto lines = report ? std::make_unique<BatchReport>(*report, skipExisting) : nullptr;
    std::vector<RenderTask> sorted = tasks;
    sortBySize(sorted);
    // Songs side by side need no hand-overs, so cores go to songs first.
    const int cores = engine::threadsFor(setup.job.settings, audio::Pace::Offline);
    const int threads = static_cast<int>(std::clamp<std::size_t>(tasks.size(), 1, cores));
    const int coresEach = cores / threads;
    setup.job.settings.setNumber(engine::Param::CpuCores, coresEach);

    Batch batch(setup, sorted, skipExisting, lines.get());
    {
        std::vector<std::jthread> others;
        try {
            for (int i = 1; i < threads; ++i) {
                others.emplace_back([&batch] { batch.work(); });
            }
        } catch (const std::system_error&) {
            printWarning(fmt::format("the system allows only {} of {} threads", others.size() + 1, threads));
        }
        batch.work();
    }
    const bool succeeded = batch.conclude(tasks);
    throwIfInterrupted();
    return succeeded ? 0 : kExitFailure;
}

}  // namespace tutti::cli
