#include "midi/front/channel_modes.h"

#include <algorithm>

#include "midi/front/controllers.h"

namespace tutti::midi {
namespace {

constexpr unsigned kMonoBit = 1;
constexpr unsigned kOmniOffBit = 2;

GroupMode modeAfter(GroupMode mode, int controller) {
    const unsigned bit = controller >= cc::kMono ? kMonoBit : kOmniOffBit;
    const bool sets = controller == cc::kMono || controller == cc::kOmniOff;
    const auto bits = static_cast<unsigned>(mode);
    return static_cast<GroupMode>(sets ? bits | bit : bits & ~bit);
}

}  // namespace

std::optional<ChannelGroup> ChannelModes::groupOf(int channel) const noexcept {
    return isEnabled(channel) ? std::optional(members_[channel].group) : std::nullopt;
}

bool ChannelModes::addGroup(ChannelGroup group, int channels) noexcept {
    const int room = freeFrom(group.first, std::min(channels, kMaxChannels));
    if (group.mode == GroupMode::OmniOffPoly) {
        group.count = 1;
    } else if (group.count == 0) {
        group.count = room;
    }
    if (group.count < 1 || group.count > room) {
        return false;
    }
    assign(group);
    return true;
}

bool ChannelModes::removeGroup(int first) noexcept {
    if (!isEnabled(first) || members_[first].group.first != first) {
        return false;
    }
    std::fill_n(members_.begin() + first, members_[first].group.count, Member{});
    grouped_ = true;
    return true;
}

void ChannelModes::removeAllGroups() noexcept {
    members_ = {};
    grouped_ = true;
}

ChannelGroup ChannelModes::receive(int channel, int controller, int value) noexcept {
    if (!grouped_) {
        if (controller >= cc::kMono) {
            members_[channel].mono = controller == cc::kMono;
        }
        return {.first = channel, .count = 1};
    }
    const ChannelGroup before = members_[channel].group;
    if (!removeGroup(channel)) {
        return {};
    }
    const int wanted = controller == cc::kMono ? value : 0;
    addGroup({.first = channel,
              .count = std::min(wanted, freeFrom(channel, kMaxChannels)),
              .mode = modeAfter(before.mode, controller)});
    return before;
}

void ChannelModes::forgetMessages(int channel) noexcept {
    if (!grouped_) {
        members_[channel].mono = false;
    }
}

std::optional<ChannelGroup> ChannelModes::groupControlledBy(int channel) const noexcept {
    // Below a port's first channel comes its last.
    for (const int basic : {(channel + 1) % kMaxChannels, channel % 16 == 15 ? channel - 15 : channel}) {
        const std::optional<ChannelGroup> group = groupOf(basic);
        if (group && group->first == basic && group->mode == GroupMode::OmniOffMono) {
            return group;
        }
    }
    return std::nullopt;
}

void ChannelModes::assign(const ChannelGroup& group) noexcept {
    const bool mono = (static_cast<unsigned>(group.mode) & kMonoBit) != 0;
    std::fill_n(members_.begin() + group.first, group.count, Member{true, mono, group});
}

int ChannelModes::freeFrom(int first, int channels) const noexcept {
    int end = first;
    while (end < channels && !isEnabled(end)) {
        ++end;
    }
    return end - first;
}

}  // namespace tutti::midi
