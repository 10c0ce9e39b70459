#pragma once

#include "midi/front/dispatcher.h"
#include "midi/front/part_parameters.h"
#include "midi/front/tuning_messages.h"

namespace tutti::midi {

/// What messages have set for the whole mix.
struct Master {
    /// 0 to 1. The gain is its square.
    float volume = 1;
    /// -1 (left) to 1 (right).
    float balance = 0;
    bool operator==(const Master&) const = default;
};

/// Universal, GS and XG system exclusive messages, and the resets. A port is named by its first channel.
class SystemMessages {
public:
    using Data = std::span<const std::uint8_t>;

    SystemMessages(Channels& channels, Tunings& tunings, const BankStack& banks, Outbox& outbox,
                   Effects& effects, Voices& voices, Controls& controls, Dispatcher& dispatcher)
        : channels_(channels),
          tunings_(tunings),
          outbox_(outbox),
          effects_(effects),
          voices_(voices),
          controls_(controls),
          dispatcher_(dispatcher),
          parts_(channels, banks, voices, controls) {}

    /// `data` is what lies between F0 and F7. What is unknown or malformed does nothing.
    void receive(Frame frame, int port, Data data) noexcept;

    /// Whether that is a message which receive() acts on.
    static bool understands(Data data) noexcept;

    /// Resets its channels, and the master controls and effects if this port set them.
    void resetPort(Frame frame, int port, Standard standard = Standard::None) noexcept;
    /// For all ports, now and after each reset that names no standard.
    void setDefaultStyle(BankSelect style) noexcept;
    /// Takes a change of the tuning to the notes that sound in it.
    void retune(Frame frame, const Tuning& tuning) noexcept;

    /// From now on the resets of this port reach the parts of its neighbour too.
    void claimSecondBlock(int port) noexcept { hasSecondBlock_[port / kPortChannels] = true; }

    const Master& master() const noexcept { return master_; }
    void setMaster(Frame frame, int port, const Master& master) noexcept;

private:
    std::span<Channel> channelsOf(int port) noexcept {
        return std::span(channels_).subspan(port, kPortChannels);
    }

    void resetChannels(Frame frame, int port, Standard standard) noexcept;
    void universal(Frame frame, int port, const SysEx& sysex) noexcept;
    void deviceControl(Frame frame, int port, int control, int value) noexcept;
    void globalParameters(Frame frame, int port, Data data) noexcept;
    void follow(Frame frame, int port, const Retuned& retuned) noexcept;
    void parameters(Frame frame, int port, const SysEx& sysex) noexcept;
    void systemParameter(Frame frame, int port, bool isGs, int address, int value) noexcept;
    void setMasterTuning(Frame frame, int port, Cents Part::* which, Cents tuning) noexcept;

    Channels& channels_;
    Tunings& tunings_;
    Outbox& outbox_;
    Effects& effects_;
    Voices& voices_;
    Controls& controls_;
    Dispatcher& dispatcher_;
    PartParameters parts_;

    BankSelect defaultStyle_ = BankSelect::Gs;
    Master master_;
    int masterPort_ = 0;
    /// For each port, whether its messages have set up the parts of its neighbour, which its resets then
    /// reach.
    std::bitset<kMaxChannels / kPortChannels> hasSecondBlock_;
};

}  // namespace tutti::midi
