#pragma once

#include <map>
#include <optional>
#include <string>

#include "hosts/osc/codec/time_tag.h"
#include "hosts/osc/server/endpoint.h"

namespace tutti::osc {

/// The messages that wait for their time. Those of one time keep their order.
class Schedule {
public:
    static constexpr std::size_t kMaxMessages = 8192;
    static constexpr std::size_t kMaxBytes = 1 << 20;
    /// A later time tag more likely comes from a wrong clock, and would take up room for good.
    static constexpr int kMaxSecondsAhead = 600;

    struct Entry {
        TimeTag time;
        std::string bytes;
        Endpoint sender;
    };

    /// Adds the timed messages of a valid packet. All or none, so that no note is left without its release.
    /// Throws std::runtime_error.
    void add(std::string_view packet, const Endpoint& sender, TimeTag now);
    /// The earliest message that is due by `time`.
    std::optional<Entry> take(TimeTag time);
    void clear() noexcept;

private:
    /// By the time since `origin_`, since time tags wrap.
    std::multimap<std::int64_t, Entry> entries_;
    TimeTag origin_;
    std::size_t bytes_ = 0;
};

}  // namespace tutti::osc
