#pragma once

#include <climits>
#include <cstdint>
#include <functional>
#include <vector>

#include "base/units.h"
#include "midi/event.h"

namespace tutti::midi {

/// Lets some values through and maps them to `value * multiply + add`.
struct RouterRange {
    /// Both included. If `min` is above `max`, what lies strictly between them is shut out instead.
    int min = 0;
    int max = INT_MAX;
    float multiply = 1;
    int add = 0;
};

struct RouterRule {
    /// Any channel message but NoteOff: a NoteOn rule covers both.
    Kind kind = Kind::NoteOn;
    RouterRange channel;
    /// The key, controller number, program, channel pressure or 14-bit bend.
    RouterRange first;
    /// The velocity, controller value or key pressure.
    RouterRange second;
};

/// Splits, layers and transposes: a channel message is passed on once for each rule that it matches.
/// A note or pedal is always released where it was sent, whatever has become of the rules since.
/// Only the constructor allocates. Not thread-safe by itself.
class Router {
public:
    static constexpr std::size_t kMaxRules = 256;
    using Receiver = std::function<void(Frame, const Event&)>;

    /// Starts with the default rules. Results beyond the first `channels` channels are dropped.
    explicit Router(Receiver receiver, int channels = kMaxChannels);

    /// Without rules only SysEx and system reset pass.
    void clear() noexcept;
    /// One rule of each kind, changing nothing.
    void setDefault() noexcept;
    /// The newest rule is applied first. False if there are kMaxRules already.
    [[nodiscard]] bool add(const RouterRule& rule) noexcept;

    void send(Frame frame, const Event& event) noexcept;

private:
    /// An index into `routes_`, where 0 ends a list.
    using RouteIndex = std::uint16_t;

    /// A key or pedal that is down at the output, in the list of the input that put it down.
    struct Route {
        RouteIndex next = 0;
        std::uint8_t channel = 0;
        std::uint8_t number = 0;
    };

    template <class Visit>
    void forEachResult(const Event& event, Visit visit) const noexcept;
    RouteIndex& routesOf(Kind kind, int channel, int number) noexcept;
    /// False if there is no room, in which case it must not be sent.
    bool remember(RouteIndex& list, const Event& result) noexcept;
    /// Drops each route for which `drop` returns true.
    template <class Drop>
    void dropRoutes(RouteIndex& list, Drop drop) noexcept;
    void sendNote(Frame frame, const Event& event) noexcept;
    void sendController(Frame frame, const Event& event) noexcept;
    void releaseStranded(Frame frame, Kind kind, const Event& event) noexcept;

    Receiver receiver_;
    int channels_;
    std::vector<RouterRule> rules_;
    /// The start of a list for each key and each controller of each input channel.
    std::vector<RouteIndex> lists_;
    std::vector<Route> routes_;
    RouteIndex firstFree_ = 1;
    /// Whether it has had other rules than the default ones, which may turn one note-on into several.
    bool changed_ = false;
};

}  // namespace tutti::midi
