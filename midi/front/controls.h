#pragma once

#include "midi/front/notes.h"

namespace tutti::midi {

/// What controllers, pressure, the pitch wheel and resets do to a channel and its voices.
class Controls {
public:
    Controls(Channels& channels, ChannelModes& modes, const Tunings& tunings, const BankStack& banks,
             Voices& voices, Notes& notes)
        : channels_(channels),
          modes_(modes),
          tunings_(tunings),
          banks_(banks),
          voices_(voices),
          notes_(notes) {}

    void controller(Frame frame, int channel, int number, float position) noexcept;
    void keyPressure(Frame frame, int channel, int key, float value) noexcept;
    void channelPressure(Frame frame, int channel, float value) noexcept;
    void pitchBend(Frame frame, int channel, float value) noexcept;

    /// Its notes are released and ring out as they were.
    void reset(Frame frame, int channel, BankSelect style) noexcept;

    void setHalfPedal(bool on) noexcept { halfPedal_ = on; }
    /// From now on only the first `count` ports have drums on their channel 9.
    void setDrumPorts(int count) noexcept;
    /// From now on a channel plays tuning program 0 only once it has chosen that.
    void startUntuned() noexcept;

private:
    void plainController(Frame frame, int channel, int number, float position) noexcept;
    void refresh(Frame frame, int channel, banks::Input input) noexcept;
    void followHalfPedal(Frame frame, int channel) noexcept;
    void parameter(Frame frame, int channel, int number, int value) noexcept;
    void modeMessage(Frame frame, int channel, int number, int value) noexcept;

    Channels& channels_;
    ChannelModes& modes_;
    const Tunings& tunings_;
    const BankStack& banks_;
    Voices& voices_;
    Notes& notes_;
    bool halfPedal_ = true;
    bool startsTuned_ = true;
    int drumPorts_ = kMaxChannels / kPortChannels;
};

}  // namespace tutti::midi
