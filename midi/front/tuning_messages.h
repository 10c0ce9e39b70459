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

/// `format` is the second sub-ID, and `data` follows it. A message that is too short does nothing.
Retuned receiveTuningMessage(int format, std::span<const std::uint8_t> data, Tunings& tunings,
                             std::span<Channel> port) noexcept;

}  // namespace tutti::midi
