#pragma once

#include <span>
#include <vector>

#include "audio/voices/render_block.h"
#include "queues/probes.h"
#include "queues/report_ring.h"

namespace tutti::audio {

/// All voices, packed into groups. A voice's place is its position in that packing: kLanes times its
/// group plus its lane. A new voice takes the next place; repack() closes the gaps.
///
/// Places follow from the order of the commands alone, and they fix the order of every sum.
class VoicePool {
public:
    VoicePool(int slots, const VoiceContext& context);

    VoiceContext& context() noexcept { return context_; }

    /// Queues a voice command with the group it is for, to take effect at `now` at the earliest. The
    /// command must stay valid until that group has been rendered past it.
    void route(StoredCommand& stored, Frame now) noexcept;
    /// The frame to postpone a command to, or its own. A note that starts late keeps its length if
    /// its release would otherwise fall on the same frame and leave nothing to hear.
    Frame dueFrame(const Command& command, Frame now) const noexcept;

    int groupCount() const noexcept { return (used_ + kLanes - 1) / kLanes; }
    int activeVoices() const noexcept;
    /// Whether any voice is off the main path, or has the third send.
    bool needsAllPaths() const noexcept;

    /// Adds blocks of one group to `buses`, which hold `paths` entries for each output of each block.
    /// Different groups may be rendered at the same time.
    void render(int group, Frame start, std::span<BlockBuses> buses, int outputs, int paths) noexcept;
    /// The same for one block, leaving the group and its commands as they were.
    void preview(int group, Frame start, std::span<BlockBuses> buses, int paths) const noexcept;

    /// Drops all voices, without a report.
    void clear() noexcept;
    /// Reports the finished voices and fills their places with the last ones.
    void repack(ReportRing& reports, ProbeBoard& probes) noexcept;
    /// Reports the envelope stages entered since `since`, and forgets earlier ones.
    void reportStages(ReportRing& reports, Frame since) noexcept;
    void snapshot(std::vector<VoiceSnapshot>& voices) const noexcept;

private:
    static constexpr int kNowhere = -1;

    struct Slot {
        std::uint32_t generation = 0;
        int place = kNowhere;
        /// The frame that its start was meant for, and the one it got.
        Frame meantStart = 0;
        Frame start = 0;
    };

    struct Group {
        VoiceGroup state;
        CommandList commands;
    };

    const Slot* slotOf(VoiceHandle handle) const noexcept;

    VoiceContext context_;
    std::vector<Slot> slots_;
    std::vector<Group> groups_;
    int used_ = 0;
};

}  // namespace tutti::audio
