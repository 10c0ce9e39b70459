// The profiler's counters, and how the audio thread hands them to whoever measures.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "base/units.h"

namespace tutti {

/// Without it the probes compile to nothing.
inline constexpr bool kProfiler = TUTTI_PROFILER != 0;

/// Note and Release count frames, once for each voice that ends. The others count nanoseconds, once for
/// each render call in which they ran.
enum class Probe { Write, Block, Dispatch, Clear, OneVoice, AllVoices, Reverb, Chorus, Note, Release, Count };

inline constexpr std::size_t kProbeCount = static_cast<std::size_t>(Probe::Count);

/// What one probe has seen.
struct ProbeCounter {
    /// The histogram has this many buckets for each doubling.
    static constexpr int kSteps = 16;
    static constexpr int kBuckets = 36 * kSteps;

    static constexpr int bucketOf(std::int64_t value) noexcept {
        const auto octave =
            static_cast<int>(std::bit_width(static_cast<std::uint64_t>(value) / (2 * kSteps)));
        return std::min(octave * kSteps + static_cast<int>(value >> octave), kBuckets - 1);
    }
    static constexpr std::int64_t leastIn(int bucket) noexcept {
        const int octave = std::max(bucket / kSteps - 1, 0);
        return std::int64_t{bucket - octave * kSteps} << octave;
    }

    void add(std::int64_t value, int sounding) noexcept {
        value = std::max<std::int64_t>(value, 0);
        least = std::min(least, value);
        most = std::max(most, value);
        total += value;
        voices += sounding;
        ++count;
        ++histogram[bucketOf(value)];
    }

    std::int64_t count = 0;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    std::int64_t most = 0;
    std::int64_t total = 0;
    /// Summed over the count.
    std::int64_t voices = 0;
    std::array<std::uint32_t, kBuckets> histogram{};
};

/// The counters of one synthesizer.
///
///     Stop ──start()──▶ Start ──the audio thread, at the end frame──▶ Ready ──stop()──▶ Stop
///
/// Only the audio thread writes or clears the counters, and the holder of the lock reads them only in
/// Ready. So stop() need not wait for a render call that is still collecting.
class ProbeBoard {
public:
    enum class Status : std::uint32_t { Stop, Start, Ready };

    /// [any thread] Acquire and release pass start() and stop() from one holder to the next.
    bool tryLock() noexcept { return !locked_.exchange(true, std::memory_order_acquire); }
    void unlock() noexcept { locked_.store(false, std::memory_order_release); }

    /// [lock holder] Collects from the next render call to the first that reaches `endFrame`.
    void start(Frame endFrame) noexcept {
        endFrame_.store(endFrame, std::memory_order_relaxed);
        ticket_ += kStatuses;
        // Release publishes the end frame, and ends this thread's reading of the counters.
        state_.store(stateFor(ticket_, Status::Start), std::memory_order_release);
    }
    /// [lock holder] Relaxed: it publishes nothing.
    void stop() noexcept { state_.store(stateFor(ticket_, Status::Stop), std::memory_order_relaxed); }
    /// [any thread] Acquire makes the counters readable once it says Ready.
    Status status() const noexcept { return statusOf(state_.load(std::memory_order_acquire)); }
    /// [lock holder, in Ready]
    const ProbeCounter& counter(Probe probe) const noexcept { return counters_[indexOf(probe)]; }
    /// [lock holder, in Ready] How many were rendered while collecting.
    Frame frames() const noexcept { return frames_; }

    /// [lock holder, in Ready] The nanoseconds that all threads together spent on voices.
    std::int64_t voiceWork() const noexcept { return voiceWork_; }

    /// [audio thread] Opens a render call.
    void beginWrite() noexcept {
        if constexpr (kProfiler) {
            const std::uint32_t state = state_.load(std::memory_order_acquire);
            collecting_ = statusOf(state) == Status::Start;
            if (collecting_ && std::exchange(seen_, state) != state) {
                counters_.fill({});
                frames_ = voiceWork_ = 0;
            }
        }
    }
    bool collecting() const noexcept { return kProfiler && collecting_; }

    /// [audio thread or its workers] The two ends of a probe. Its times within a render call add up.
    std::int64_t begin() const noexcept { return collecting() ? nanoseconds() : 0; }
    void end(Probe probe, std::int64_t began) noexcept {
        if (collecting()) {
            pending_[indexOf(probe)] += std::max<std::int64_t>(nanoseconds() - began, 1);
        }
    }

    /// [audio thread or its workers] Where threads share the voices, the time of each task counts as work on
    /// them, and not that from the start of the sharing to its end.
    void endTask(std::int64_t began) noexcept { addSharedWork(began, 1); }
    void endSharing(std::int64_t began) noexcept { addSharedWork(began, -1); }

    /// [audio thread] A voice has ended. `released` is not after `started` if it never was.
    void endVoice(Frame started, Frame released, Frame ended) noexcept {
        if (collecting()) {
            if (released > started) {
                counters_[indexOf(Probe::Note)].add(released - started, 1);
            }
            counters_[indexOf(Probe::Release)].add(ended - started, 1);
        }
    }

    /// [audio thread, while collecting()] Closes a render call of `frames` that reached `now`.
    void endWrite(int frames, Frame now, int voices) noexcept {
        const std::int64_t work =
            pending_[indexOf(Probe::AllVoices)] + sharedWork_.exchange(0, std::memory_order_relaxed);
        voiceWork_ += work;
        if (voices > 0) {
            counters_[indexOf(Probe::OneVoice)].add(work / voices, 1);
        }
        for (std::size_t probe = 0; probe < kProbeCount; ++probe) {
            if (pending_[probe] != 0) {
                counters_[probe].add(std::exchange(pending_[probe], 0), voices);
            }
        }
        frames_ += frames;
        collecting_ = false;
        if (std::uint32_t expected = seen_; now >= endFrame_.load(std::memory_order_relaxed)) {
            // Release hands the counters over. It fails if this measurement was stopped meanwhile.
            state_.compare_exchange_strong(expected, stateFor(seen_ - seen_ % kStatuses, Status::Ready),
                                           std::memory_order_release, std::memory_order_relaxed);
        }
    }

private:
    static constexpr std::uint32_t kStatuses = 4;

    static constexpr std::size_t indexOf(Probe probe) noexcept { return static_cast<std::size_t>(probe); }
    static constexpr Status statusOf(std::uint32_t state) noexcept { return Status{state % kStatuses}; }
    static constexpr std::uint32_t stateFor(std::uint32_t ticket, Status status) noexcept {
        return ticket + static_cast<std::uint32_t>(status);
    }
    static std::int64_t nanoseconds() noexcept {
        return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
    }

    void addSharedWork(std::int64_t began, int sign) noexcept {
        if (collecting()) {
            // Relaxed: the audio thread reads it after it has waited for the workers.
            sharedWork_.fetch_add(sign * (nanoseconds() - began), std::memory_order_relaxed);
        }
    }

    /// A ticket, which tells one measurement from the next, plus the status.
    std::atomic<std::uint32_t> state_{0};
    std::atomic<Frame> endFrame_{0};
    std::atomic<bool> locked_{false};
    /// The lock holder's.
    std::uint32_t ticket_ = 0;

    // The audio thread's.
    bool collecting_ = false;
    std::uint32_t seen_ = 0;
    Frame frames_ = 0;
    std::int64_t voiceWork_ = 0;
    std::array<std::int64_t, kProbeCount> pending_{};
    std::array<ProbeCounter, kProfiler ? kProbeCount : 0> counters_{};
    alignas(64) std::atomic<std::int64_t> sharedWork_{0};
};

}  // namespace tutti
