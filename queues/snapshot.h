// What the audio half shows of itself while monitoring is on.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/triple_buffer.h"
#include "queues/voice_params.h"

namespace tutti {

struct VoiceSnapshot {
    /// In frames from the start of the sample.
    std::int32_t position = 0;
    /// Of the volume envelope, 0 to 1.
    float level = 0;
    /// About what it adds to its louder side, before the master gain and without its filter.
    float peak = 0;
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

class SnapshotExchange : public TripleBuffer<Snapshot> {
public:
    /// A draft's voices have room for `mostVoices`.
    explicit SnapshotExchange(int mostVoices)
        : TripleBuffer([mostVoices](Snapshot& snapshot) {
              snapshot.voices.resize(mostVoices);  // so that the writer meets no untouched page
              snapshot.voices.clear();
          }) {}
};

}  // namespace tutti
