#pragma once

#include "midi/front/controls.h"
#include "midi/sysex.h"

namespace tutti::midi {

/// The addresses of GS and XG, and the messages of GM2, that set up parts and their drums. A port is named by
/// its first channel.
class PartParameters {
public:
    PartParameters(Channels& channels, const BankStack& banks, Voices& voices, Controls& controls)
        : channels_(channels), banks_(banks), voices_(voices), controls_(controls) {}

    /// The port whose parts an address is for, when it arrives on `port`. Empty if it is not for a part or a
    /// drum.
    static std::optional<int> portOf(SysEx::Family family, int port, int address) noexcept;
    /// `port` is what portOf() said.
    void write(Frame frame, SysEx::Family family, int port, int address, int value) noexcept;

    // These two take what follows the sub-IDs.
    void setDestinations(Frame frame, int port, int source, std::span<const std::uint8_t> data) noexcept;
    void setKeyControls(Frame frame, int port, std::span<const std::uint8_t> data) noexcept;

private:
    void writePart(Frame frame, SysEx::Family family, int channel, int offset, int value) noexcept;
    /// For every part of the port that has this setup, from 0.
    void writeDrums(Frame frame, int port, int setup, int key, Part::DrumValue which, int value) noexcept;

    Channels& channels_;
    const BankStack& banks_;
    Voices& voices_;
    Controls& controls_;
};

}  // namespace tutti::midi
