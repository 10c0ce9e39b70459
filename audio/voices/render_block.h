#pragma once

#include <span>

#include "audio/sequencer.h"
#include "audio/voices/voice_group.h"

namespace tutti::audio {

/// The buses of one block: `paths` for each output.
struct BlockOutputs {
    std::span<BlockBuses> buses;
    int paths = 1;
};

/// Renders a group's block at `start` and adds it to `outputs`. Carries out the commands before the
/// block's end, from `commands` on, and returns the first one left.
///
/// A frame of output never depends on a command for a later frame. So the block that a host's buffer
/// ends in can be rendered before its last commands are known, and again afterwards.
const StoredCommand* renderBlock(VoiceGroup& group, const VoiceContext& context, Frame start,
                                 const StoredCommand* commands, BlockOutputs outputs) noexcept;

}  // namespace tutti::audio
