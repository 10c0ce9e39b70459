#include "hosts/osc/server/schedule.h"

#include <fmt/format.h>

#include <stdexcept>

#include "hosts/osc/codec/packet.h"

namespace tutti::osc {

void Schedule::add(std::string_view packet, const Endpoint& sender, TimeTag now) {
    std::size_t messages = entries_.size();
    std::size_t bytes = bytes_;
    for (PacketReader reader(packet); reader.next();) {
        if (reader.time().isImmediate()) {
            continue;
        }
        if (reader.time().secondsAfter(now) > kMaxSecondsAhead) {
            throw std::runtime_error(fmt::format("its time is {:.0f} s ahead, and the limit is {} s",
                                                 reader.time().secondsAfter(now), kMaxSecondsAhead));
        }
        ++messages;
        bytes += reader.messageBytes().size();
    }
    if (messages > kMaxMessages || bytes > kMaxBytes) {
        throw std::runtime_error(
            fmt::format("the queue is full: it holds {} messages or {} bytes", kMaxMessages, kMaxBytes));
    }
    if (entries_.empty()) {
        origin_ = now;
    }
    bytes_ = bytes;
    for (PacketReader reader(packet); reader.next();) {
        if (!reader.time().isImmediate()) {
            entries_.emplace(static_cast<std::int64_t>(reader.time().bits - origin_.bits),
                             Entry{reader.time(), std::string(reader.messageBytes()), sender});
        }
    }
}

std::optional<Schedule::Entry> Schedule::take(TimeTag time) {
    if (entries_.empty() || entries_.begin()->second.time.secondsAfter(time) > 0) {
        return std::nullopt;
    }
    Entry entry = std::move(entries_.extract(entries_.begin()).mapped());
    bytes_ -= entry.bytes.size();
    return entry;
}

void Schedule::clear() noexcept {
    entries_.clear();
    bytes_ = 0;
}

}  // namespace tutti::osc
