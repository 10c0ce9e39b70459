#pragma once

#include "midi/event.h"
#include "midi/front/controls.h"

namespace tutti::midi {

/// Takes a channel message to the parts that listen to it. As a rule that is the part of the same number, but
/// GS and XG can give a part another channel, and in MPE a zone's manager speaks for all its members.
class Dispatcher {
public:
    Dispatcher(Channels& channels, const ChannelModes& modes, const BankStack& banks, Effects& effects,
               Voices& voices, Notes& notes, Controls& controls)
        : channels_(channels),
          modes_(modes),
          banks_(banks),
          effects_(effects),
          voices_(voices),
          notes_(notes),
          controls_(controls) {}

    void send(Frame frame, const Event& event) noexcept;
    /// Follows changes of whom the parts from `first` on listen to.
    void review(Frame frame, int first, int count) noexcept;

private:
    void offer(Frame frame, int part, const Event& event) noexcept;
    void deliver(Frame frame, int part, const Event& event) noexcept;
    /// These two return false for a message that the part must not take as usual.
    bool followZones(Frame frame, int part, const Event& event) noexcept;
    bool followZoneData(Frame frame, int part, const Event& event) noexcept;
    void configureZone(Frame frame, int manager, int members) noexcept;
    void forEachMember(const Channel& manager, auto visit) noexcept;

    Channels& channels_;
    const ChannelModes& modes_;
    const BankStack& banks_;
    Effects& effects_;
    Voices& voices_;
    Notes& notes_;
    Controls& controls_;
    /// The parts that do not listen to their own channel, and of those the ones that listen to none.
    ChannelSet moved_;
    ChannelSet deaf_;
};

}  // namespace tutti::midi
