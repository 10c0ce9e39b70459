#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "queues/command_ring.h"
#include "queues/report_ring.h"

namespace tutti {

/// Voice slots that a polyphony needs: the rest hold stolen voices while they fade.
constexpr int slotsFor(int polyphony) {
    return polyphony + std::max(64, polyphony / 2);
}

/// All that the two halves share. It outlives both.
struct Link {
    /// A ring size of 0 is one that suits `voiceSlots`.
    explicit Link(int voiceSlots, std::size_t ringSize = 0)
        : slots(voiceSlots),
          commands(ringSize != 0 ? ringSize : 2048 + 4 * static_cast<std::size_t>(voiceSlots)),
          reports(ringSize != 0 ? ringSize : 4 * static_cast<std::size_t>(voiceSlots)) {}

    const int slots;
    CommandRing commands;
    ReportRing reports;

    // Relaxed throughout: each stands alone and publishes no other memory.

    /// The first frame that the audio half has not begun to render: the earliest that is not late.
    std::atomic<Frame> clock{0};
    /// Commands that arrived after their frame. Written by the audio half.
    std::atomic<std::uint64_t> lateCommands{0};
    /// Notes not played for want of room in the ring. Written by the front half.
    std::atomic<std::uint64_t> refusedNotes{0};
};

}  // namespace tutti
