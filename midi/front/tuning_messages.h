// The MIDI Tuning Standard.
#pragma once

#include <bitset>
#include <cstdint>
#include <span>

#include "midi/front/channel.h"

namespace tutti::midi {

/// What a tuning message changed.
struct Retuned {
    const Tuning* tuning = nullptr;
    /// The channels of the port whose scale tuning it set.
    std::bitset<kPortChannels> channels;
};

/// `data` follows the sub-ID 08 and begins with the format. A message that is too short does nothing.
Retuned receiveTuningMessage(std::span<const std::uint8_t> data, Tunings& tunings,
                             std::span<Channel> port) noexcept;

}  // namespace tutti::midi
