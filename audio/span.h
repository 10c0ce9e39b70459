#pragma once

#include <array>
#include <optional>
#include <vector>

#include "audio/buses.h"
#include "queues/effect_settings.h"

namespace tutti::audio {

/// What changes at the start of a block.
struct MixChange {
    std::optional<float> gain;
    std::array<std::optional<EffectSettings>, kEffectCount> effects;
    bool clearEffects = false;
};

/// One block of one effect.
struct Wet {
    std::array<Row, 2> sides;
    /// The sides hold nothing while the effect is idle.
    bool sounds = false;
};

/// The data that flows through the stages of rendering: voices, each effect, mixer.
///
/// It has room for the blocks between two multiples of kSpanFrames, of which [first, end) are in
/// hand. Each vector holds `outputs` entries for each block.
struct Span {
    explicit Span(int outputCount) : outputs(outputCount), buses(kSpanBlocks * outputCount) {
        wet.fill(std::vector<Wet>(buses.size()));
    }

    Frame frameOf(int block) const noexcept { return start + Frame{block} * kBlockFrames; }

    const int outputs;
    /// The frame of block 0.
    Frame start = 0;
    int first = 0;
    int end = 0;
    /// The one block in hand is a preview: commands for its later frames may still come.
    bool provisional = false;

    std::array<MixChange, kSpanBlocks> changes;
    std::vector<BlockBuses> buses;
    std::array<std::vector<Wet>, kEffectCount> wet;
};

}  // namespace tutti::audio
