#include "midi/playback/router.h"

#include <cmath>
#include <optional>

#include "midi/playback/controllers.h"
#include "midi/song/status.h"

namespace tutti::midi {
namespace {

constexpr int kNumbers = 128;
constexpr int kMaxBend = 16383;
constexpr std::size_t kRoutes = 65536;

bool admits(const RouterRange& range, int value) noexcept {
    const bool fromMin = value >= range.min;
    const bool toMax = value <= range.max;
    return range.min <= range.max ? fromMin && toMax : fromMin || toMax;
}

int mapped(const RouterRange& range, int value) noexcept {
    constexpr double kOutOfRange = 1e6;
    const double result =
        std::trunc(static_cast<float>(value) * range.multiply + 0.5F) + static_cast<double>(range.add);
    return static_cast<int>(std::fmin(std::fmax(result, -kOutOfRange), kOutOfRange));
}

std::optional<Message> applyRule(const RouterRule& rule, const Message& message, int channels) noexcept {
    const bool bend = message.kind == Kind::PitchBend;
    const int first = bend ? message.data1 + kNumbers * message.data2 : message.data1;
    // The velocity of a note-off says nothing about the layer that its note went to.
    const bool hasSecond = message.kind <= Kind::Controller && !endsNote(message);
    if (rule.kind != (message.kind == Kind::NoteOff ? Kind::NoteOn : message.kind) ||
        !admits(rule.channel, message.channel) || !admits(rule.first, first) ||
        (hasSecond && !admits(rule.second, message.data2))) {
        return std::nullopt;
    }

    // Keys and amounts stop at their limits. A channel, controller or program past them means nothing.
    const int channel = mapped(rule.channel, message.channel);
    const int unlimited = mapped(rule.first, first);
    const int limited = std::clamp(unlimited, 0, bend ? kMaxBend : int{kMaxDataByte});
    const bool isNumber = message.kind == Kind::Controller || message.kind == Kind::Program;
    if (channel < 0 || channel >= channels || (isNumber && limited != unlimited)) {
        return std::nullopt;
    }

    Message result{message.kind, static_cast<std::uint8_t>(channel),
                   static_cast<std::uint8_t>(limited % kNumbers), message.data2};
    if (bend) {
        result.data2 = static_cast<std::uint8_t>(limited / kNumbers);
    } else if (hasSecond) {
        result.data2 =
            static_cast<std::uint8_t>(std::clamp<int>(mapped(rule.second, message.data2), 0, kMaxDataByte));
    }
    return result;
}

}  // namespace

Router::Router(Receiver receiver, int channels)
    : receiver_(std::move(receiver)),
      channels_(channels),
      lists_(2 * kMaxChannels * kNumbers),
      routes_(kRoutes) {
    for (std::size_t index = 1; index + 1 < kRoutes; ++index) {
        routes_[index].next = static_cast<RouteIndex>(index + 1);
    }
    rules_.reserve(kMaxRules);
    setDefault();
}

void Router::clear() noexcept {
    rules_.clear();
}

void Router::setDefault() noexcept {
    clear();
    for (const Kind kind : {Kind::NoteOn, Kind::KeyPressure, Kind::Controller, Kind::Program,
                            Kind::ChannelPressure, Kind::PitchBend}) {
        rules_.push_back({.kind = kind});
    }
}

bool Router::add(const RouterRule& rule) noexcept {
    if (rules_.size() == kMaxRules) {
        return false;
    }
    rules_.push_back(rule);
    return true;
}

template <class Visit>
void Router::forEachResult(const Message& message, Visit visit) const noexcept {
    for (std::size_t index = rules_.size(); index-- > 0;) {
        if (const std::optional<Message> result = applyRule(rules_[index], message, channels_)) {
            visit(*result);
        }
    }
}

template <class Drop>
void Router::dropRoutes(RouteIndex& list, Drop drop) noexcept {
    for (RouteIndex* link = &list; *link != 0;) {
        const RouteIndex index = *link;
        Route& route = routes_[index];
        if (drop(route)) {
            *link = route.next;
            route.next = firstFree_;
            firstFree_ = index;
        } else {
            link = &route.next;
        }
    }
}

void Router::send(Frame frame, const Message& message) noexcept {
    if (message.kind >= Kind::SysEx) {
        receiver_(frame, message);
    } else if (message.kind <= Kind::NoteOn) {
        sendNote(frame, message);
    } else if (message.kind == Kind::Controller) {
        sendController(frame, message);
    } else {
        forEachResult(message, [&](const Message& result) { receiver_(frame, result); });
    }
}

void Router::sendNote(Frame frame, const Message& message) noexcept {
    RouteIndex& list = routesOf(Kind::NoteOn, message.channel, message.data1);
    if (endsNote(message) && list != 0) {
        dropRoutes(list, [&](const Route& route) {
            receiver_(frame, {message.kind, route.channel, route.number, message.data2});
            return true;
        });
        return;
    }
    forEachResult(message, [&](const Message& result) {
        if (!startsNote(result) || remember(list, result)) {
            receiver_(frame, result);
        }
    });
}

void Router::sendController(Frame frame, const Message& message) noexcept {
    // A pedal that this controller put down and no longer reaches is lifted.
    RouteIndex& list = routesOf(Kind::Controller, message.channel, message.data1);
    dropRoutes(list, [&](const Route& route) {
        bool reached = false;
        forEachResult(message, [&](const Message& result) {
            reached |= result.channel == route.channel && result.data1 == route.number;
        });
        if (!reached) {
            receiver_(frame, {Kind::Controller, route.channel, route.number, 0});
        }
        return true;
    });
    forEachResult(message, [&](const Message& result) {
        if (!playback::isPedal(result) || result.data2 == 0 || remember(list, result)) {
            receiver_(frame, result);
        }
    });

    if (playback::endsAllNotes(message)) {
        releaseStranded(frame, Kind::NoteOff, message);
    } else if (playback::liftsAllPedals(message)) {
        releaseStranded(frame, Kind::Controller, message);
    }
}

/// Releases the input channel's notes or pedals on the channels that its `message` did not get to.
void Router::releaseStranded(Frame frame, Kind kind, const Message& message) noexcept {
    std::array<bool, kMaxChannels> reached{};
    forEachResult(message,
                  [&](const Message& result) { reached[result.channel] |= result.data1 == message.data1; });
    for (int number = 0; number < kNumbers; ++number) {
        dropRoutes(routesOf(kind, message.channel, number), [&](const Route& route) {
            if (!reached[route.channel]) {
                receiver_(frame, {kind, route.channel, route.number, 0});
            }
            return true;
        });
    }
}

Router::RouteIndex& Router::routesOf(Kind kind, int channel, int number) noexcept {
    return lists_[(2 * channel + (kind == Kind::Controller ? 1 : 0)) * kNumbers + number];
}

bool Router::remember(RouteIndex& list, const Message& result) noexcept {
    for (RouteIndex index = list; index != 0; index = routes_[index].next) {
        if (routes_[index].channel == result.channel && routes_[index].number == result.data1) {
            return true;
        }
    }
    const RouteIndex index = firstFree_;
    if (index == 0) {
        return false;
    }
    firstFree_ = routes_[index].next;
    routes_[index] = {list, result.channel, result.data1};
    list = index;
    return true;
}

}  // namespace tutti::midi
