#include "midi/playback/held_notes.h"

#include "midi/song/status.h"
#include "midi/sysex.h"

namespace tutti::midi {
void HeldNotes::follow(const Event& event) noexcept {
    channelsInUse_ = std::max(channelsInUse_, event.channel + 1);
    Held& key = channels_[event.channel].keys[event.number];
    if (event.startsNote()) {
        key = {static_cast<std::uint8_t>(std::min(key.presses + 1, UINT8_MAX)), event.value};
    } else if (event.endsNote()) {
        key = {static_cast<std::uint8_t>(std::max(key.presses - 1, 0)), 0};
    } else if (event.kind == Kind::Controller) {
        followController(event);
    } else if (const SysEx sysex = SysEx::decode(event.sysex); sysex.resetsAt(sysex.address)) {
        followReset(event.channel);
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

void HeldNotes::followController(const Event& event) noexcept {
    Channel& channel = channels_[event.channel];
    if (playback::isPedal(event)) {
        const auto pedal = std::ranges::find(cc::kPedals, event.number) - cc::kPedals.begin();
        channel.pedals[pedal] = {event.value > 0, event.value};
    } else if (playback::liftsAllPedals(event)) {
        channel.pedals = {};
    } else if (playback::endsAllNotes(event)) {
        withdraw(channel.keys);
    }
}

void HeldNotes::followReset(int firstChannel) noexcept {
    for (Channel& channel : std::span(channels_).subspan(firstChannel, kPortChannels)) {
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
