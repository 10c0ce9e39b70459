#include "midi/playback/router.h"

#include <cmath>
#include <optional>

#include "base/within.h"
#include "midi/playback/holding.h"

namespace tutti::midi {
namespace {

constexpr int kNumbers = 128;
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
    return static_cast<int>(within(result, -kOutOfRange, kOutOfRange));
}

std::optional<Event> applyRule(const RouterRule& rule, const Event& event, int channels) noexcept {
    // A bend or a channel's pressure has no number, so the first range is for its value.
    const bool numbered = event.kind < Kind::ChannelPressure;
    const int steps = static_cast<int>(event.value);
    // The velocity of a note-off says nothing about the layer that its note went to.
    const bool mapsValue = event.kind != Kind::Program && !event.endsNote();
    const RouterRange& values = numbered ? rule.second : rule.first;
    if (rule.kind != (event.kind == Kind::NoteOff ? Kind::NoteOn : event.kind) ||
        !admits(rule.channel, event.channel) || (numbered && !admits(rule.first, event.number)) ||
        (mapsValue && !admits(values, steps))) {
        return std::nullopt;
    }

    // Keys and amounts stop at their limits. A channel, controller or program past them means nothing.
    const int channel = mapped(rule.channel, event.channel);
    const int unlimited = numbered ? mapped(rule.first, event.number) : 0;
    const int number = std::clamp(unlimited, 0, kNumbers - 1);
    const bool isKey = event.kind != Kind::Controller && event.kind != Kind::Program;
    if (channel < 0 || channel >= channels || (!isKey && number != unlimited)) {
        return std::nullopt;
    }
    const double fraction = event.value - static_cast<float>(steps);
    const double value = within(mapped(values, steps) + fraction * values.multiply, 0,
                                event.kind == Kind::PitchBend ? kHighestBend : kHighestValue);
    return Event::of(event.kind, channel, number, mapsValue ? value : event.value, event.origin);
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
    changed_ = false;
}

void Router::clear() noexcept {
    rules_.clear();
    changed_ = true;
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
    changed_ = true;
    return true;
}

template <class Visit>
void Router::forEachResult(const Event& event, Visit visit) const noexcept {
    for (std::size_t index = rules_.size(); index-- > 0;) {
        if (const std::optional<Event> result = applyRule(rules_[index], event, channels_)) {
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

void Router::send(Frame frame, const Event& event) noexcept {
    if (event.kind >= Kind::SysEx) {
        receiver_(frame, event);
    } else if (event.kind <= Kind::NoteOn) {
        sendNote(frame, event);
    } else if (event.kind == Kind::Controller) {
        sendController(frame, event);
    } else {
        forEachResult(event, [&](const Event& result) { receiver_(frame, result); });
    }
}

void Router::sendNote(Frame frame, const Event& event) noexcept {
    RouteIndex& list = routesOf(Kind::NoteOn, event.channel, event.number);
    const bool unpaired = event.unpaired || changed_;
    if (event.endsNote() && list != 0) {
        dropRoutes(list, [&](const Route& route) {
            receiver_(frame, {event.kind, route.channel, route.number, event.value, event.origin, unpaired});
            return true;
        });
        return;
    }
    forEachResult(event, [&](Event result) {
        result.unpaired = unpaired;
        if (!result.startsNote() || remember(list, result)) {
            receiver_(frame, result);
        }
    });
}

void Router::sendController(Frame frame, const Event& event) noexcept {
    // A pedal that this controller put down and no longer reaches is lifted.
    RouteIndex& list = routesOf(Kind::Controller, event.channel, event.number);
    dropRoutes(list, [&](const Route& route) {
        bool reached = false;
        forEachResult(event, [&](const Event& result) {
            reached |= result.channel == route.channel && result.number == route.number;
        });
        if (!reached) {
            receiver_(frame, {Kind::Controller, route.channel, route.number, 0, event.origin});
        }
        return true;
    });
    forEachResult(event, [&](const Event& result) {
        if (!playback::isPedal(result) || result.value == 0 || remember(list, result)) {
            receiver_(frame, result);
        }
    });

    if (playback::endsAllNotes(event)) {
        releaseStranded(frame, Kind::NoteOff, event);
    } else if (playback::liftsAllPedals(event)) {
        releaseStranded(frame, Kind::Controller, event);
    }
}

/// Releases the input channel's notes or pedals on the channels that its `message` did not get to.
void Router::releaseStranded(Frame frame, Kind kind, const Event& event) noexcept {
    std::array<bool, kMaxChannels> reached{};
    forEachResult(event,
                  [&](const Event& result) { reached[result.channel] |= result.number == event.number; });
    for (int number = 0; number < kNumbers; ++number) {
        dropRoutes(routesOf(kind, event.channel, number), [&](const Route& route) {
            if (!reached[route.channel]) {
                receiver_(frame, {kind, route.channel, route.number, 0, event.origin});
            }
            return true;
        });
    }
}

Router::RouteIndex& Router::routesOf(Kind kind, int channel, int number) noexcept {
    return lists_[(2 * channel + (kind == Kind::Controller ? 1 : 0)) * kNumbers + number];
}

bool Router::remember(RouteIndex& list, const Event& result) noexcept {
    for (RouteIndex index = list; index != 0; index = routes_[index].next) {
        if (routes_[index].channel == result.channel && routes_[index].number == result.number) {
            return true;
        }
    }
    const RouteIndex index = firstFree_;
    if (index == 0) {
        return false;
    }
    firstFree_ = routes_[index].next;
    routes_[index] = {list, result.channel, result.number};
    list = index;
    return true;
}

}  // namespace tutti::midi
