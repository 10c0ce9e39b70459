#pragma once

#include <algorithm>
#include <atomic>
#include <optional>
#include <vector>

#include "audio/audio_options.h"
#include "audio/bus_kernels.h"
#include "audio/sequencer.h"
#include "audio/span.h"
#include "audio/voices/voice_pool.h"
#include "audio/workers.h"
#include "queues/link.h"
#include "queues/probes.h"

namespace tutti::audio {

/// The first stage of rendering: takes commands, renders the voices into buses, and reports back.
class VoiceStage {
public:
    VoiceStage(Link& link, const AudioOptions& options, Workers& workers, ProbeBoard& probes);

    /// The first frame not yet rendered.
    Frame now() const noexcept { return now_; }
    int activeVoices() const noexcept { return pool_.activeVoices(); }
    /// How many can share the voices.
    int threads() const noexcept { return std::min(workers_.count() + 1, kShares); }
    const VoicePool& pool() const noexcept { return pool_; }

    /// Takes in the commands that wait in the ring. `until` is where the caller will render to before
    /// it calls again, so the front half should stamp no event earlier.
    void receive(Frame until) noexcept;

    /// Renders towards `until`, as far as one span goes: whole blocks if there are any, and otherwise a
    /// preview of the block that `until` lies in. After a preview, pass the same span again.
    void render(Span& span, Frame until) noexcept;

    void rewind() noexcept;
    void setSampleRate(double sampleRate) noexcept;

    /// Whether to report each change of envelope stage, and not only the end of a voice.
    void reportStages(bool on) noexcept;

    /// [any thread but the audio thread] Until this has been called, sinc voices play as four-point.
    void prepareSinc();

private:
    /// Groups are dealt out to this many shares, which are summed apart and then in order. The count
    /// does not depend on the threads, and so neither does any sum.
    static constexpr int kShares = 16;

    void report() noexcept;
    bool dispatch(Frame until) noexcept;
    /// False for a command that is for a voice.
    bool takeMixChange(const Command& command) noexcept;

    void renderShares(Span& span) noexcept;
    void renderShare(int share, const Span& span, std::span<BlockBuses> buses) noexcept;
    bool worthSharing(const Span& span) const noexcept;

    Link& link_;
    Workers& workers_;
    ProbeBoard& probes_;
    BusKernels busKernels_;
    Sequencer sequencer_;
    VoicePool pool_;
    std::atomic<const SincTable*> sinc_{nullptr};
    Frame now_ = 0;
    std::optional<Frame> stagesSince_;
    /// Not yet handed to a span. A command near the end of one is for the first block of the next.
    MixChanges upcoming_;
    /// Whether a voice may need more than the main buses.
    bool allPaths_ = false;
    /// Where each share is summed that cannot go straight into the span's buses.
    Buffer<BlockBuses> shareBuses_;
};

}  // namespace tutti::audio
