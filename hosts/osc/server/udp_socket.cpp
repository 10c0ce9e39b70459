#include "hosts/osc/server/udp_socket.h"

#include <linux/sock_diag.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <system_error>

namespace tutti::osc {
namespace {

/// About a second of 10,000 messages a second. The system grants at most net.core.rmem_max.
constexpr int kReceiveBufferBytes = 4 << 20;

sockaddr* generic(sockaddr_storage& address) noexcept {
    return reinterpret_cast<sockaddr*>(&address);
}

}  // namespace

UdpSocket::UdpSocket(const Endpoint& local)
    : family_(local.isV4() ? AF_INET : AF_INET6),
      descriptor_(socket(family_, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
    sockaddr_storage address{};
    socklen_t size = local.store(address, family_);
    if (descriptor_ < 0 || bind(descriptor_, generic(address), size) != 0 ||
        getsockname(descriptor_, generic(address), &size) != 0) {
        const int error = errno;
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
        throw std::system_error(error, std::generic_category(), "cannot listen for OSC on " + local.text());
    }
    local_ = Endpoint::from(address);
    setsockopt(descriptor_, SOL_SOCKET, SO_RCVBUF, &kReceiveBufferBytes, sizeof kReceiveBufferBytes);
}

UdpSocket::~UdpSocket() {
    close(descriptor_);
}

void UdpSocket::wait(std::chrono::milliseconds timeout) const noexcept {
    pollfd watched{.fd = descriptor_, .events = POLLIN};
    poll(&watched, 1, static_cast<int>(timeout.count()));
}

std::optional<Datagram> UdpSocket::receive(std::span<char> buffer) const noexcept {
    sockaddr_storage address{};
    socklen_t size = sizeof address;
    const ssize_t count = recvfrom(descriptor_, buffer.data(), buffer.size(), 0, generic(address), &size);
    if (count < 0) {
        return std::nullopt;
    }
    return Datagram{{buffer.data(), static_cast<std::size_t>(count)}, Endpoint::from(address)};
}

bool UdpSocket::send(const Endpoint& to, std::string_view bytes) const noexcept {
    sockaddr_storage address{};
    const socklen_t size = to.store(address, family_);
    return sendto(descriptor_, bytes.data(), bytes.size(), 0, generic(address), size) >= 0;
}

std::uint64_t UdpSocket::dropped() const noexcept {
    std::array<std::uint32_t, SK_MEMINFO_VARS> figures{};
    socklen_t size = sizeof figures;
    getsockopt(descriptor_, SOL_SOCKET, SO_MEMINFO, figures.data(), &size);
    return figures[SK_MEMINFO_DROPS];
}

}  // namespace tutti::osc
