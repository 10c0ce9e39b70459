#include "hosts/osc/server/endpoint.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <ifaddrs.h>
#include <netdb.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <stdexcept>

namespace tutti::osc {
namespace {

constexpr std::array<std::uint8_t, 12> kV4Prefix{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF};
constexpr std::array<std::uint8_t, 16> kV6Loopback{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};

Endpoint resolve(std::string_view host) {
    // A name stands for its IPv4 address, since many OSC clients know no other kind.
    const bool v6 = host.starts_with('[') && host.ends_with(']');
    const std::string name(v6 ? host.substr(1, host.size() - 2) : host);
    const addrinfo hints{.ai_family = v6 ? AF_INET6 : AF_INET, .ai_socktype = SOCK_DGRAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(name.c_str(), nullptr, &hints, &found); error != 0) {
        throw std::invalid_argument(fmt::format("'{}' is not an address: {}", host, gai_strerror(error)));
    }
    sockaddr_storage address{};
    std::memcpy(&address, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return Endpoint::from(address);
}

}  // namespace

Endpoint Endpoint::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    const bool hasHost = colon != std::string_view::npos;
    const std::string_view digits = hasHost ? text.substr(colon + 1) : text;
    std::uint16_t port = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), port);
    if (error != std::errc() || end != digits.end() || colon == 0) {
        throw std::invalid_argument(
            fmt::format("'{}' is not PORT or ADDRESS:PORT, with a port up to 65535", text));
    }
    return resolve(hasHost ? text.substr(0, colon) : "127.0.0.1").withPort(port);
}

Endpoint Endpoint::from(const sockaddr_storage& address) noexcept {
    Endpoint endpoint;
    if (address.ss_family == AF_INET) {
        sockaddr_in v4;
        std::memcpy(&v4, &address, sizeof v4);
        std::ranges::copy(kV4Prefix, endpoint.host.begin());
        std::memcpy(&endpoint.host[kV4Prefix.size()], &v4.sin_addr, sizeof v4.sin_addr);
        endpoint.port = ntohs(v4.sin_port);
    } else {
        sockaddr_in6 v6;
        std::memcpy(&v6, &address, sizeof v6);
        std::memcpy(endpoint.host.data(), &v6.sin6_addr, sizeof v6.sin6_addr);
        endpoint.scope = v6.sin6_scope_id;
        endpoint.port = ntohs(v6.sin6_port);
    }
    return endpoint;
}

socklen_t Endpoint::store(sockaddr_storage& address, int family) const noexcept {
    if (family == AF_INET) {
        sockaddr_in v4{.sin_family = AF_INET, .sin_port = htons(port)};
        std::memcpy(&v4.sin_addr, &host[kV4Prefix.size()], sizeof v4.sin_addr);
        std::memcpy(&address, &v4, sizeof v4);
        return sizeof v4;
    }
    sockaddr_in6 v6{.sin6_family = AF_INET6, .sin6_port = htons(port), .sin6_scope_id = scope};
    std::memcpy(&v6.sin6_addr, host.data(), sizeof v6.sin6_addr);
    std::memcpy(&address, &v6, sizeof v6);
    return sizeof v6;
}

bool Endpoint::isV4() const noexcept {
    return std::equal(kV4Prefix.begin(), kV4Prefix.end(), host.begin());
}

bool Endpoint::isLoopback() const noexcept {
    return isV4() ? host[kV4Prefix.size()] == 127 : host == kV6Loopback;
}

bool Endpoint::isOfThisMachine() const noexcept {
    ifaddrs* interfaces = nullptr;
    bool found = isLoopback();
    if (found || getifaddrs(&interfaces) != 0) {
        return found;
    }
    for (const ifaddrs* each = interfaces; each != nullptr && !found; each = each->ifa_next) {
        const int family = each->ifa_addr != nullptr ? each->ifa_addr->sa_family : AF_UNSPEC;
        if (family == AF_INET || family == AF_INET6) {
            sockaddr_storage address{};
            std::memcpy(&address, each->ifa_addr,
                        family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6));
            found = from(address).host == host;
        }
    }
    freeifaddrs(interfaces);
    return found;
}

std::string Endpoint::text() const {
    std::array<char, INET6_ADDRSTRLEN> name{};
    inet_ntop(isV4() ? AF_INET : AF_INET6, &host[isV4() ? kV4Prefix.size() : 0], name.data(), name.size());
    return isV4() ? fmt::format("{}:{}", name.data(), port) : fmt::format("[{}]:{}", name.data(), port);
}

}  // namespace tutti::osc
