// What is worth keeping of a port's channels when a project is closed: the choice of sounds and the mix,
// but nothing that a hand or a foot holds.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "midi/front/front_half.h"

namespace tutti::engine {

/// What is empty is as after a reset.
struct ChannelSetup {
    static constexpr int kHighestBank = 16383;
    static constexpr int kHighestRegistered = 16383;

    /// Whether a controller is part of a setup. Pedals, data entry and mode messages are not.
    static bool keeps(int controller) noexcept;

    int bank = 0;
    int program = 0;
    /// Plays drums unless a bank number says otherwise.
    bool rhythmPart = false;
    bool mono = false;
    std::array<std::optional<std::uint8_t>, 128> controllers;
    /// Bend range, fine tuning and coarse tuning: registered parameters 0 to 2.
    std::array<std::optional<std::uint16_t>, 3> registered;

    bool operator==(const ChannelSetup&) const = default;
};

struct PortSetup {
    /// As after a reset.
    PortSetup() noexcept;

    /// Of the last reset message.
    midi::BankSelect standard = midi::BankSelect::Gs;
    std::array<ChannelSetup, 16> channels;

    bool operator==(const PortSetup&) const = default;
};

/// [real-time safe] Of the first port.
PortSetup captureSetup(midi::FrontHalf& front) noexcept;
/// [real-time safe] Resets the first port and sets it up. All values must be in range.
void applySetup(midi::FrontHalf& front, const PortSetup& setup) noexcept;

}  // namespace tutti::engine
