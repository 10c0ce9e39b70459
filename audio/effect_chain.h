#pragma once

#include <memory>
#include <vector>

#include "audio/audio_options.h"
#include "audio/bus_kernels.h"
#include "audio/effects/effect.h"
#include "audio/span.h"
#include "queues/probes.h"

namespace tutti::audio {

/// The second stage of rendering: every unit once for each output, from a span's buses into its wet rows.
///
/// The reverb and the chorus hear their input one block late. Their output for a block therefore does not
/// depend on that block's voices, and is final even while they are only a preview. The other units carry dry
/// sound, which may not be late, so they run a previewed block again.
class EffectChain {
public:
    explicit EffectChain(const AudioOptions& options);

    /// All units in turn. The outputs may be shared out among the workers.
    void process(Span& span, Workers& workers, ProbeBoard& probes) noexcept;
    /// One Unit. Different units may work on different spans at once.
    void process(int unit, Span& span) noexcept;

    /// Whether nothing more will come out unless something goes in.
    bool idle() const noexcept;
    void rewind() noexcept;
    void setSampleRate(double sampleRate);

private:
    /// One unit of one output.
    struct Slot {
        std::unique_ptr<Effect> effect;
        /// The last of each kind that it was given, at that kind's index.
        std::vector<EffectSettings> settings;
        // The wiring that is wanted, and where it stands at the start and the end of the last block begun.
        Wiring wanted;
        Wiring from;
        Wiring to;
        /// Whether all three are the same, and whether it sends to another unit.
        bool settled = false;
        bool feeds = false;
        Frame begunUntil = 0;
        /// For a late unit, its input of the block before, unless that was silent.
        bool heard = false;
        Stereo lastInput;
    };

    void process(int unit, int output, Span& span) noexcept;
    static void apply(const SetEffect& command, Slot& slot) noexcept;
    static void beginBlock(Slot& slot, Frame start) noexcept;
    /// Null for silence. A sum of several rows is made in `room`.
    const Row* gatherSend(int unit, Send send, Span& span, int block, int output, Row& room) const noexcept;
    /// Returns false, and may leave the rows as they are, for silence.
    bool gatherInput(int unit, const Slot& slot, Span& span, int block, int output,
                     Stereo& input) const noexcept;

    EffectContext context_;
    int groups_;
    BusKernels kernels_;
    /// kUnitCount for each output.
    std::vector<Slot> slots_;
};

}  // namespace tutti::audio
