#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "base/units.h"

namespace tutti::midi {

/// MIDI's modes 1 to 4, numbered from 0 as FluidSynth's shell does.
enum class GroupMode : std::uint8_t { OmniOnPoly, OmniOnMono, OmniOffPoly, OmniOffMono };

enum class LegatoMode : std::uint8_t {
    /// The earlier note is released and the new one starts afresh.
    Retrigger,
    /// Voices whose regions cover the new note move to it, and attack again from where they stand.
    MultiRetrigger,
};

/// Which notes glide while portamento is on.
enum class PortamentoMode : std::uint8_t { EachNote, LegatoOnly, StaccatoOnly };

struct BreathMode {
    /// Breath takes velocity's place in setting the level, when playing poly and when playing mono.
    bool poly = false;
    bool mono = false;
    /// Playing mono, the held key sounds only while there is breath.
    bool sync = false;
};

/// How a channel joins its notes.
struct Articulation {
    LegatoMode legato = LegatoMode::MultiRetrigger;
    PortamentoMode portamento = PortamentoMode::EachNote;
    BreathMode breath;
};

/// A basic channel and those that follow it.
struct ChannelGroup {
    int first = 0;
    int count = 0;
    GroupMode mode = GroupMode::OmniOnPoly;
};

/// Which channels listen, and whether they play poly or mono.
///
/// At first all channels form one poly group, and a mode message concerns only the channel it is sent
/// on, as songs expect. Once the groups have been changed, mode messages count on basic channels only
/// and change the whole group, as MIDI 1.0 has it.
class ChannelModes {
public:
    ChannelModes() noexcept { assign({.count = kMaxChannels}); }

    /// Nothing for a disabled channel.
    std::optional<ChannelGroup> groupOf(int channel) const noexcept;
    bool isEnabled(int channel) const noexcept { return members_[channel].enabled; }
    bool isMono(int channel) const noexcept { return members_[channel].mono; }

    /// A count of 0 reaches to the next group, or to the last of `channels`; omni-off poly is always one
    /// channel. False, changing nothing, if it would overlap a group or pass the last channel.
    bool addGroup(ChannelGroup group, int channels = kMaxChannels) noexcept;
    /// Disables its channels. False if `first` is not a basic channel.
    bool removeGroup(int first) noexcept;
    void removeAllGroups() noexcept;

    Articulation& articulation(int channel) noexcept { return articulations_[channel]; }
    const Articulation& articulation(int channel) const noexcept { return articulations_[channel]; }

    /// Takes one of the controllers 124 to 127, and returns the channels whose notes it ends.
    ChannelGroup receive(int channel, int controller, int value) noexcept;
    /// Undoes a mono message that concerned this channel alone.
    void forgetMessages(int channel) noexcept;
    /// The omni-off mono group that takes its common controllers from this disabled channel, the one
    /// below its basic channel.
    std::optional<ChannelGroup> groupControlledBy(int channel) const noexcept;

private:
    struct Member {
        bool enabled = false;
        bool mono = false;
        ChannelGroup group;
    };

    void assign(const ChannelGroup& group) noexcept;
    int freeFrom(int first, int channels) const noexcept;

    std::array<Member, kMaxChannels> members_;
    std::array<Articulation, kMaxChannels> articulations_;
    bool grouped_ = false;
};

}  // namespace tutti::midi
