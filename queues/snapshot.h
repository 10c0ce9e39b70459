// What the audio half shows of itself while monitoring is on.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "queues/voice_params.h"

namespace tutti {

struct VoiceSnapshot {
    /// In frames from the start of the sample.
    std::int32_t position = 0;
    /// Of the volume envelope, 0 to 1.
    float level = 0;
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    EnvelopeStage stage = EnvelopeStage::Finished;
};

/// All of it is of one moment.
struct Snapshot {
    Frame frame = 0;
    std::vector<VoiceSnapshot> voices;
    /// Left and right, with full scale at 1. The peak falls by 60 dB a second, as on a meter, so that
    /// a slow reader misses none. The RMS is over the time since the snapshot before.
    std::array<float, 2> peak{};
    std::array<float, 2> rms{};
    /// Rendering time over the time rendered; 1 is all there is.
    float load = 0;
    std::uint64_t xruns = 0;
    std::uint64_t lateCommands = 0;
    std::uint64_t refusedNotes = 0;
};

/// Three snapshots: one being written, one being read, and the newest between them. Each side swaps
/// its own with the middle one, so neither ever waits for the other.
class SnapshotExchange {
public:
    explicit SnapshotExchange(int mostVoices) {
        for (Snapshot& snapshot : snapshots_) {
            snapshot.voices.resize(mostVoices);  // so that the writer meets no untouched page
            snapshot.voices.clear();
        }
    }

    /// [writer] The snapshot to fill. Its voices have room for `mostVoices`.
    Snapshot& draft() noexcept { return snapshots_[writing_]; }

    /// [writer]
    void publish() noexcept {
        // Release hands over what was written; acquire waits out the reader's use of what comes back.
        writing_ = middle_.exchange(writing_ | kUnread, std::memory_order_acq_rel) & ~kUnread;
    }

    /// [one reader at a time] Valid until the next call.
    const Snapshot& newest() noexcept {
        if ((middle_.load(std::memory_order_relaxed) & kUnread) != 0) {
            reading_ = middle_.exchange(reading_, std::memory_order_acq_rel) & ~kUnread;
        }
        return snapshots_[reading_];
    }

private:
    static constexpr unsigned kUnread = 4;

    std::array<Snapshot, 3> snapshots_;
    unsigned writing_ = 0;
    unsigned reading_ = 1;
    std::atomic<unsigned> middle_{2};
};

}  // namespace tutti
