#include "audio/voices/voice_pool.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace tutti::audio {
namespace {

/// Without std::visit, which may throw.
template <class... Actions>
VoiceHandle handleOf(const std::variant<Actions...>& any) noexcept {
    VoiceHandle handle{};
    const auto take = [&](const auto* action) {
        if constexpr (requires { action->voice; }) {
            handle = action != nullptr ? action->voice : handle;
        }
    };
    (take(std::get_if<Actions>(&any)), ...);
    return handle;
}

}  // namespace

VoicePool::VoicePool(int slots, const VoiceContext& context)
    : context_(context), slots_(slots), groups_((slots + kLanes - 1) / kLanes) {}

const VoicePool::Slot* VoicePool::slotOf(VoiceHandle handle) const noexcept {
    const Slot& slot = slots_[handle.slot];
    return slot.place != kNowhere && slot.generation == handle.generation ? &slot : nullptr;
}

Frame VoicePool::dueFrame(const Command& command, Frame now) const noexcept {
    const auto* release = std::get_if<ReleaseVoice>(&command.action);
    const Slot* slot = release != nullptr && command.frame <= now ? slotOf(release->voice) : nullptr;
    if (slot == nullptr || slot->start != now || command.frame == slot->meantStart) {
        return command.frame;
    }
    return command.frame + (slot->start - slot->meantStart);
}

void VoicePool::route(StoredCommand& stored, Frame now) noexcept {
    Command& command = stored.command;
    const VoiceHandle handle = handleOf(command.action);
    const Frame meant = std::exchange(command.frame, std::max(command.frame, now));
    if (std::holds_alternative<StartVoice>(command.action)) {
        Slot& slot = slots_[handle.slot];
        slot = {handle.generation, slot.place != kNowhere ? slot.place : used_++, meant, command.frame};
    }
    if (const Slot* slot = slotOf(handle)) {
        stored.lane = slot->place % kLanes;
        groups_[slot->place / kLanes].commands.push(stored);
    }
}

int VoicePool::activeVoices() const noexcept {
    int count = 0;
    for (int group = 0; group < groupCount(); ++group) {
        count += std::popcount(groups_[group].state.active);
    }
    return count;
}

bool VoicePool::needsAllPaths() const noexcept {
    for (const Group& group : std::span(groups_).first(groupCount())) {
        for (const int lane : EachLane{group.state.active}) {
            const VoiceLanes& lanes = group.state.lanes;
            if (Path(lanes.path[lane]) != Path::Main || lanes.busGain[kDelayGain][lane] != 0 ||
                lanes.busTarget[kDelayGain][lane] != 0) {
                return true;
            }
        }
    }
    return false;
}

void VoicePool::render(int group, Frame start, std::span<BlockBuses> buses, int outputs, int paths) noexcept {
    Group& own = groups_[group];
    const StoredCommand* commands = own.commands.front();
    for (std::size_t at = 0; at < buses.size(); at += outputs * paths, start += kBlockFrames) {
        commands =
            renderBlock(own.state, context_, start, commands, {buses.subspan(at, outputs * paths), paths});
    }
    own.commands.clear();
}

void VoicePool::preview(int group, Frame start, std::span<BlockBuses> buses, int paths) const noexcept {
    VoiceGroup copy = groups_[group].state;
    renderBlock(copy, context_, start, groups_[group].commands.front(), {buses, paths});
}

void VoicePool::clear() noexcept {
    for (Group& group : std::span(groups_).first(groupCount())) {
        group = {};
    }
    std::ranges::fill(slots_, Slot{});
    used_ = 0;
}

void VoicePool::repack(ReportRing& reports, ProbeBoard& probes) noexcept {
    // From the top down, so that the voice moved into a gap has been looked at already.
    for (int place = used_ - 1; place >= 0; --place) {
        VoiceGroup& group = groups_[place / kLanes].state;
        const int lane = place % kLanes;
        const Voice& voice = group.voices[lane];
        if (group.isActive(lane) ||
            !reports.push({voice.stageFrames.back(), voice.handle, EnvelopeStage::Finished})) {
            continue;  // a finished voice keeps its place until its report fits
        }
        probes.endVoice(voice.startFrame, voice.stageFrames[static_cast<int>(EnvelopeStage::Release)],
                        voice.stageFrames.back());
        slots_[voice.handle.slot].place = kNowhere;
        if (place != --used_) {
            group.adopt(lane, groups_[used_ / kLanes].state, used_ % kLanes);
            slots_[voice.handle.slot].place = place;
        }
    }
}

void VoicePool::reportStages(ReportRing& reports, Frame since) noexcept {
    constexpr unsigned kBeforeFinished = bitOf(static_cast<int>(EnvelopeStage::Finished)) - 1;
    for (int place = 0; place < used_; ++place) {
        Voice& voice = groups_[place / kLanes].state.voices[place % kLanes];
        for (const int stage : EachLane{std::exchange(voice.unreportedStages, 0) & kBeforeFinished}) {
            const Frame frame = voice.stageFrames[stage];
            if (frame >= since && !reports.push({frame, voice.handle, static_cast<EnvelopeStage>(stage)})) {
                return;
            }
        }
    }
}

void VoicePool::snapshot(std::vector<VoiceSnapshot>& voices) const noexcept {
    voices.clear();
    for (int group = 0; group < groupCount(); ++group) {
        for (const int lane : EachLane{groups_[group].state.active}) {
            voices.push_back(groups_[group].state.snapshot(lane));
        }
    }
}

}  // namespace tutti::audio
