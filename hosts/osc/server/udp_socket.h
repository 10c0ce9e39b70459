#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "hosts/osc/server/endpoint.h"

namespace tutti::osc {

/// No datagram is larger.
inline constexpr std::size_t kMaxPacketBytes = 65536;

struct Datagram {
    std::string_view bytes;
    Endpoint sender;
};

/// Any thread may call any member, and only wait() blocks.
class UdpSocket {
public:
    /// Port 0 is any free one. Throws std::system_error.
    explicit UdpSocket(const Endpoint& local);
    UdpSocket(const UdpSocket&) = delete;
    UdpSocket& operator=(const UdpSocket&) = delete;
    ~UdpSocket();

    const Endpoint& local() const noexcept { return local_; }

    /// Returns when there is something to receive, or after `timeout`.
    void wait(std::chrono::milliseconds timeout) const noexcept;
    /// The next datagram, in `buffer`, if one is waiting.
    std::optional<Datagram> receive(std::span<char> buffer) const noexcept;
    /// False if the system has no room or no route for it.
    bool send(const Endpoint& to, std::string_view bytes) const noexcept;
    /// Datagrams that the system dropped because they came faster than they were read.
    std::uint64_t dropped() const noexcept;

private:
    const int family_;
    const int descriptor_;
    Endpoint local_;
};

}  // namespace tutti::osc
