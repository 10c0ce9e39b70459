#include "midi/playback/held_notes.h"

#include "midi/song/bytes.h"
#include "midi/song/status.h"

namespace tutti::midi {
namespace {

/// GM or GM2 System On, GS Reset or System Mode Set, XG System On. The second byte names a device.
bool isSystemReset(ByteView sysEx) noexcept {
    using namespace std::string_view_literals;
    const auto is = [&](std::string_view maker, std::string_view rest) {
        return hasAt(sysEx, 0, maker) && hasAt(sysEx, 2, rest);
    };
    return is("\x7E", "\x09\x01") || is("\x7E", "\x09\x03") || is("\x41", "\x42\x12\x40\x00\x7F"sv) ||
           is("\x41", "\x42\x12\x00\x00\x7F"sv) || is("\x43", "\x4C\x00\x00\x7E"sv);
}

}  // namespace

void HeldNotes::follow(const Message& message) noexcept {
    channelsInUse_ = std::max(channelsInUse_, message.channel + 1);
    Held& key = channels_[message.channel].keys[message.data1];
    if (startsNote(message)) {
        key = {static_cast<std::uint8_t>(std::min(key.presses + 1, UINT8_MAX)), message.data2};
    } else if (endsNote(message)) {
        key = {static_cast<std::uint8_t>(std::max(key.presses - 1, 0)), 0};
    } else if (message.kind == Kind::Controller) {
        followController(message);
    } else if (message.kind == Kind::SysEx && isSystemReset(message.sysex)) {
        followReset(message.channel);
    }
}

void HeldNotes::forgetKeys() noexcept {
    for (Channel& channel : std::span(channels_).first(channelsInUse_)) {
        channel.keys = {};
    }
}

void HeldNotes::forgetAll() noexcept {
    std::fill_n(channels_.begin(), channelsInUse_, Channel{});
    channelsInUse_ = 0;
}

void HeldNotes::followController(const Message& message) noexcept {
    Channel& channel = channels_[message.channel];
    if (playback::isPedal(message)) {
        const auto pedal = std::ranges::find(playback::kPedals, message.data1) - playback::kPedals.begin();
        channel.pedals[pedal] = {message.data2 > 0, message.data2};
    } else if (playback::liftsAllPedals(message)) {
        channel.pedals = {};
    } else if (playback::endsAllNotes(message)) {
        withdraw(channel.keys);
    }
}

void HeldNotes::followReset(int firstChannel) noexcept {
    for (Channel& channel : std::span(channels_).subspan(firstChannel, kChannelsOnCable)) {
        withdraw(channel.pedals);
        withdraw(channel.keys);
    }
}

// The front half may have ignored the message that ended them, so their releases are still owed.
void HeldNotes::withdraw(std::span<Held> controls) noexcept {
    for (Held& held : controls) {
        held.value = 0;
    }
}

}  // namespace tutti::midi
