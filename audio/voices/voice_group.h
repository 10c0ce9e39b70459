#pragma once

#include <array>
#include <span>

#include "audio/sequencer.h"
#include "audio/voices/kernels.h"
#include "audio/voices/voice.h"
#include "queues/snapshot.h"

namespace tutti::audio {

/// What all groups share, and none changes.
struct VoiceContext {
    VoiceKernels kernels;
    VoiceTuner tuner;
    /// Null until the first voice that needs it can start.
    const SincTable* sinc = nullptr;
    std::array<std::uint8_t, kMaxChannels> outputOfChannel{};
};

/// kLanes voices that are computed together. A group depends on no other, so any thread may render
/// it, and a copy of it can be rendered without disturbing the original.
///
/// A frame of output never depends on a command for a later frame. So the block that a host's buffer
/// ends in can be rendered before its last commands are known, and again afterwards.
class VoiceGroup {
public:
    /// Renders the block at `start` and adds it to `outputs`. Carries out the commands before the
    /// block's end, from `commands` on, and returns the first one left.
    const StoredCommand* renderBlock(const VoiceContext& context, Frame start, const StoredCommand* commands,
                                     std::span<BlockBuses> outputs) noexcept;

    /// The lanes whose voice has started and not finished.
    LaneMask active() const noexcept { return active_; }
    Voice& voice(int lane) noexcept { return voices_[lane]; }
    VoiceSnapshot snapshot(int lane) const noexcept;
    /// Moves a voice here, into a lane that is not active.
    void adopt(int lane, VoiceGroup& from, int fromLane) noexcept;

private:
    class Block;

    VoiceLanes lanes_{};
    Timelines timelines_;
    LaneMask active_ = 0;
    /// In their delay: the sample has not begun.
    LaneMask waiting_ = 0;
    /// The sample or the envelope has ended, and the filter dies away.
    LaneMask ringing_ = 0;
    /// A stage of an envelope may end in the next block.
    LaneMask due_ = 0;
    /// The bus gains ramp in the next block.
    LaneMask panning_ = 0;
    std::array<Voice, kLanes> voices_;
};

}  // namespace tutti::audio
