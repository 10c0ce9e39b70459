#pragma once

#include <netinet/in.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace tutti::osc {

/// A host and a UDP port.
struct Endpoint {
    /// An IPv6 address. IPv4 addresses are held as ::ffff:a.b.c.d.
    std::array<std::uint8_t, 16> host{};
    /// The interface of a link-local address.
    std::uint32_t scope = 0;
    std::uint16_t port = 0;

    /// Takes `[ADDRESS:]PORT`, where an IPv6 address is in brackets. Without an address it is 127.0.0.1.
    /// Throws std::invalid_argument.
    static Endpoint parse(std::string_view text);
    static Endpoint from(const sockaddr_storage& address) noexcept;
    /// Fills in an address of `family`, and returns its size.
    socklen_t store(sockaddr_storage& address, int family) const noexcept;

    bool isV4() const noexcept;
    bool isLoopback() const noexcept;
    /// Loopback, or the address of one of this machine's interfaces.
    bool isOfThisMachine() const noexcept;
    Endpoint withPort(std::uint16_t other) const noexcept { return {host, scope, other}; }
    /// As parse() takes it.
    std::string text() const;

    bool operator==(const Endpoint&) const = default;
};

}  // namespace tutti::osc
