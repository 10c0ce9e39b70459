// Events as the C interface has them, and as the engine does.
#pragma once

#include <tutti/tutti.h>

#include <optional>

#include "engine/api/boundary.h"
#include "midi/event.h"
#include "midi/playback/router.h"

namespace tutti::api {

constexpr bool isChannel(int channel) noexcept {
    return isWithin(channel, 0, kMaxChannels - 1);
}

constexpr bool isChannelKind(int kind) noexcept {
    return isWithin(kind, TUTTI_NOTE_OFF, TUTTI_PITCH_BEND) && kind % 16 == 0;
}

inline tutti_event outward(const midi::Event& event) noexcept {
    return {.kind = static_cast<int>(event.kind),
            .channel = event.channel,
            .number = event.number,
            .value = event.value,
            .bytes = event.sysex.data(),
            .size = event.sysex.size(),
            .origin = (event.origin == midi::Origin::Call ? 0 : 2 + 2 * static_cast<int>(event.origin)) +
                      (event.unpaired ? 1 : 0)};
}

/// Nothing for null, or if anything is out of range.
inline std::optional<midi::Event> inward(const tutti_event* event) noexcept {
    if (event == nullptr) {
        return std::nullopt;
    }
    const int kind = event->kind;
    const int origin = event->origin / 2 - 1;
    const bool valid =
        (isChannelKind(kind) || kind == TUTTI_SYSEX || kind == TUTTI_META || kind == TUTTI_PORT_RESET) &&
        isChannel(event->channel) && isWithin(event->number, 0, midi::kHighestValue) &&
        isWithin(event->value, 0, kind == TUTTI_PITCH_BEND ? midi::kHighestBend : midi::kHighestValue) &&
        (event->bytes != nullptr || event->size == 0) && event->origin >= 0 &&
        origin < static_cast<int>(midi::Origin::Call);
    if (!valid) {
        return std::nullopt;
    }
    midi::Event own =
        midi::Event::of(static_cast<midi::Kind>(kind), event->channel, event->number, event->value,
                        origin < 0 ? midi::Origin::Call : static_cast<midi::Origin>(origin));
    own.unpaired = event->origin % 2 != 0;
    own.sysex = {event->bytes, isChannelKind(kind) ? 0 : event->size};
    return own;
}

/// Empty for null.
inline midi::Router::Receiver receiverOf(tutti_receiver receiver, void* user) {
    if (receiver == nullptr) {
        return {};
    }
    return [receiver, user](Frame /*frame*/, const midi::Event& event) {
        const tutti_event given = outward(event);
        receiver(user, &given);
    };
}

}  // namespace tutti::api

struct tutti_router {
    tutti::midi::Router router;
};
