#pragma once

#include <array>

#include "audio/voices/extras.h"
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

/// kLanes voices that are computed together, as they stand between two blocks. A group depends on no
/// other, so any thread may render it, and a copy of it can be rendered without disturbing the original.
struct VoiceGroup {
    bool isActive(int lane) const noexcept { return (active & bitOf(lane)) != 0; }
    VoiceSnapshot snapshot(int lane) const noexcept;
    /// Those of `mask` that have been released, and have nothing left to play but what is far below
    /// audibility.
    LaneMask diedAway(LaneMask mask) const noexcept;
    /// Moves a voice here, into a lane that is not active.
    void adopt(int lane, VoiceGroup& from, int fromLane) noexcept;
    /// Hands a voice's modulation envelope back to the kernels after a change.
    void storeMod(int lane) noexcept;

    VoiceLanes lanes{};
    Timelines timelines;
    Twins twins;
    /// The lanes whose voice has started and not finished. Such a voice may be...
    LaneMask active = 0;
    /// ...in its delay, before the sample begins,
    LaneMask waiting = 0;
    /// ...past the end of its sample or envelope, while the filter dies away,
    LaneMask ringing = 0;
    /// ...near the end of an envelope's stage, which may come in the next block,
    LaneMask due = 0;
    /// ...or about to ramp its bus gains in the next block.
    LaneMask panning = 0;
    /// The lanes with FilterType::None, and those with a filter that is no two-pole low-pass.
    LaneMask unfiltered = 0;
    LaneMask mixedFilter = 0;
    std::array<Voice, kLanes> voices;
    Extras extras;
};

}  // namespace tutti::audio
