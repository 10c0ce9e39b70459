#pragma once

#include <arpa/inet.h>
#include <doctest/doctest.h>
#include <poll.h>
#include <unistd.h>

#include "tests/support/process.h"

namespace tutti::test {

/// A client of a server of the test's own, on loopback.
class ShellClient {
public:
    explicit ShellClient(int port) {
        const sockaddr_in address = loopback(port);
        REQUIRE(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
    }
    ShellClient(const ShellClient&) = delete;
    ShellClient& operator=(const ShellClient&) = delete;
    ~ShellClient() { close(socket_); }

    /// For a server that cannot be told to pick one.
    static int unusedPort() {
        const ShellClient holder;
        sockaddr_in address = loopback(0);
        socklen_t size = sizeof address;
        REQUIRE(bind(holder.socket_, reinterpret_cast<const sockaddr*>(&address), size) == 0);
        getsockname(holder.socket_, reinterpret_cast<sockaddr*>(&address), &size);
        return ntohs(address.sin_port);
    }

    void tell(std::string_view text) const { send(socket_, text.data(), text.size(), MSG_NOSIGNAL); }
    /// Returns the next line of the reply, or "closed".
    std::string ask(std::string_view text) const {
        tell(text);
        std::string line;
        for (char c = 0; c != '\n'; line += c) {
            pollfd reply{.fd = socket_, .events = POLLIN};
            REQUIRE(poll(&reply, 1, kPatience.count()) == 1);
            if (recv(socket_, &c, 1, 0) != 1) {
                return line + "closed";
            }
        }
        return line;
    }

private:
    ShellClient() = default;

    static sockaddr_in loopback(int port) {
        return {.sin_family = AF_INET,
                .sin_port = htons(static_cast<std::uint16_t>(port)),
                .sin_addr = {htonl(INADDR_LOOPBACK)}};
    }

    int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
};

}  // namespace tutti::test
