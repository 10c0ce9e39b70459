// The MIDI Tuning Standard.
#pragma once

#include <boost/container/static_vector.hpp>

#include <bitset>
#include <cstdint>
#include <span>

#include "midi/event.h"
#include "midi/front/channel.h"

namespace tutti::midi {

/// What a tuning message changed.
struct Retuned {
    const Tuning* tuning = nullptr;
    /// The channels of the port whose scale tuning it set.
    std::bitset<kPortChannels> channels;
};

/// Whether a message with this second sub-ID sets pitches, and does not ask for them.
bool changesTuning(int format) noexcept;

/// The bytes of a dump, between F0 and F7.
using TuningDump = boost::container::static_vector<std::uint8_t, 407>;
/// The answer to `message`, if that asks for a tuning. It is empty if there is no such tuning.
std::optional<TuningDump> answerTuningRequest(std::span<const std::uint8_t> message,
                                              const Tunings& tunings) noexcept;

/// `format` is the second sub-ID, and `data` follows it. A message that is too short does nothing.
Retuned receiveTuningMessage(int format, std::span<const std::uint8_t> data, Tunings& tunings,
                             std::span<Channel> port) noexcept;

}  // namespace tutti::midi
