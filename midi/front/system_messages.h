#pragma once

#include <cstdint>
#include <span>

#include "midi/front/controls.h"
#include "midi/front/tuning_messages.h"
#include "midi/sysex.h"

namespace tutti::midi {

/// Universal, GS and XG system exclusive messages, and the resets. A port is named by its first channel.
class SystemMessages {
public:
    using Data = std::span<const std::uint8_t>;

    SystemMessages(Channels& channels, Tunings& tunings, const BankStack& banks, Outbox& outbox,
                   Voices& voices, Controls& controls)
        : channels_(channels),
          tunings_(tunings),
          banks_(banks),
          outbox_(outbox),
          voices_(voices),
          controls_(controls) {}

    /// `data` is what lies between F0 and F7. What is unknown or malformed does nothing.
    void receive(Frame frame, int port, Data data) noexcept;
    /// Resets its channels, and the master volume if this port set it.
    void resetPort(Frame frame, int port) noexcept { resetPort(frame, port, defaultStyle_); }
    void resetPort(Frame frame, int port, BankSelect style) noexcept;
    /// For all ports, now and after each reset that names no standard.
    void setDefaultStyle(BankSelect style) noexcept;
    /// Takes a change of the tuning to the notes that sound in it.
    void retune(Frame frame, const Tuning& tuning) noexcept;

private:
    std::span<Channel> channelsOf(int port) noexcept {
        return std::span(channels_).subspan(port, kPortChannels);
    }
    void universal(Frame frame, int port, const SysEx& sysex) noexcept;
    void deviceControl(Frame frame, int port, int control, int value) noexcept;
    void follow(Frame frame, int port, const Retuned& retuned) noexcept;
    void parameters(Frame frame, int port, const SysEx& sysex) noexcept;
    void gsParameter(Frame frame, int port, int address, int value) noexcept;
    void xgParameter(Frame frame, int port, int address, int value) noexcept;
    void setMasterVolume(Frame frame, int port, float position) noexcept;
    void setMasterTuning(Frame frame, int port, Cents Channel::* which, Cents tuning) noexcept;
    void setKeyShift(Frame frame, int channel, int value) noexcept;
    void setScaleNote(Frame frame, int channel, int note, int value) noexcept;

    Channels& channels_;
    Tunings& tunings_;
    const BankStack& banks_;
    Outbox& outbox_;
    Voices& voices_;
    Controls& controls_;
    BankSelect defaultStyle_ = BankSelect::Gs;
    int masterVolumePort_ = 0;
};

}  // namespace tutti::midi
