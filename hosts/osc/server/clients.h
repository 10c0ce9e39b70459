#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "hosts/osc/ports/port.h"
#include "hosts/osc/server/endpoint.h"

namespace tutti::osc {

/// Sends one packet, from any thread, without blocking.
using Transmit = std::function<void(const Endpoint& to, std::string_view bytes)>;

/// Who is subscribed, and all that is sent. Any thread may call any member.
class Clients {
public:
    static constexpr std::size_t kMaxSubscribers = 16;

    explicit Clients(Transmit transmit);

    /// Confirms it to the subscriber. If there is no room, the one that subscribed longest ago is dropped and
    /// told so, since UDP does not say which have gone.
    void subscribe(const Endpoint& sender, Topic topic, std::optional<std::uint16_t> udpPort);
    void unsubscribe(const Endpoint& subscriber);
    bool wanted(Topic topic) const;

    /// Many clients send from one socket and listen on another. So unless the sender is itself a subscriber,
    /// the ports that its host has subscribed by number get the reply too.
    void reply(const Endpoint& sender, std::string_view address, const Fields& fields);
    void broadcast(Topic topic, std::string_view address, const Fields& fields);

private:
    struct Subscriber {
        Endpoint endpoint;
        bool byNumber = false;
        /// By Topic.
        std::array<bool, 2> topics{};
    };

    /// Valid until the next call.
    std::string_view encode(std::string_view address, const Fields& fields);

    const Transmit transmit_;
    mutable std::mutex mutex_;
    /// The latest last.
    std::vector<Subscriber> subscribers_;
    std::vector<Argument> arguments_;
    std::vector<char> buffer_;
};

}  // namespace tutti::osc
