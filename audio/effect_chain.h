#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "audio/audio_options.h"
#include "audio/effects/effect.h"
#include "audio/span.h"
#include "queues/probes.h"

namespace tutti::audio {

/// The second stage of rendering: every effect once for each output, from a span's buses into its `wet`.
///
/// An effect hears its send one block late. Its output for a block therefore does not depend on that
/// block's voices, and is final even while they are only a preview.
class EffectChain {
public:
    explicit EffectChain(const AudioOptions& options);

    /// All effects in turn. The outputs may be shared out among the workers.
    void process(Span& span, Workers& workers, ProbeBoard& probes) noexcept;
    /// One effect. Different effects may work on different spans at once.
    void process(int effect, Span& span) noexcept;

    /// Whether nothing more will come out unless something goes in.
    bool idle() const noexcept;
    void rewind() noexcept;
    void setSampleRate(double sampleRate);

private:
    /// One effect of one output.
    struct Unit {
        std::unique_ptr<Effect> effect;
        std::optional<EffectSettings> settings;
        Frame doneUntil = 0;
        /// The send of the block before the span's first.
        Row lastSend{};
    };

    void process(int effect, int output, Span& span) noexcept;

    Target target_;
    /// kEffectCount for each output.
    std::vector<Unit> units_;
};

}  // namespace tutti::audio
