#include "hosts/shell/server.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

#include "base/printable.h"
#include "hosts/shell/descriptor_session.h"
#include "hosts/shell/words.h"

namespace tutti::shell {

class Server::Socket {
public:
    explicit Socket(int descriptor) noexcept : descriptor_(descriptor) {}
    Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
    ~Socket() {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
    }

    int get() const noexcept { return descriptor_; }
    void turnOn(int level, int option) const noexcept {
        const int on = 1;
        setsockopt(descriptor_, level, option, &on, sizeof on);
    }

private:
    int descriptor_;
};

namespace {

union SocketAddress {
    sockaddr_storage storage;
    sockaddr any;
    sockaddr_in v4;
    sockaddr_in6 v6;

    in_port_t& port() { return any.sa_family == AF_INET ? v4.sin_port : v6.sin6_port; }
    bool isLoopback() const {
        if (any.sa_family == AF_INET) {
            return ntohl(v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
        }
        return IN6_IS_ADDR_LOOPBACK(&v6.sin6_addr) ||
               (IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr) && v6.sin6_addr.s6_addr[12] == IN_LOOPBACKNET);
    }
};

class ClientSession final : public DescriptorSession {
public:
    ClientSession(int socket, bool local, StopCheck stopping)
        : DescriptorSession(socket, socket, std::move(stopping)), local_(local) {}

    bool mayNameFiles() const override { return local_; }

private:
    bool local_;
};

/// A web page can make a browser connect and send text of its choosing, but only after the start of an HTTP
/// request, which a long URL may stretch past the limit, or of a binary protocol such as TLS.
bool comesFromBrowser(std::string_view firstLine) {
    return firstLine.find(" HTTP/") != std::string_view::npos || firstLine.size() > kMaxLineBytes ||
           std::ranges::any_of(firstLine, [](unsigned char c) { return c < ' ' && c != '\t'; });
}

void serveClient(const Shell& shell, ClientSession& session) {
    std::optional<std::string> line = session.readLine();
    if (line && comesFromBrowser(*line)) {
        session.warn("dropped a connection that did not begin with a shell command");
        return session.flush();
    }
    for (; line; line = session.readLine()) {
        shell.execute(session, *line);
        if (session.state.quitting) {
            return;
        }
    }
}

}  // namespace

Server::Server(const Shell& shell, const std::string& address, int port) : shell_(shell), port_(port) {
    listenOn(address);
    acceptor_ = std::jthread([this] { acceptClients(); });
}

Server::~Server() {
    stopping_ = true;
}

void Server::listenOn(const std::string& address) {
    const addrinfo wanted{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    const bool loopback = address.empty() || address == "localhost";
    if (getaddrinfo(loopback ? nullptr : address.c_str(), "0", &wanted, &found) != 0) {
        throw std::runtime_error(
            fmt::format("shell.address cannot be '{}': it takes an IP address", printable(address)));
    }
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);

    const auto refuse = [this](int error) {
        throw std::runtime_error(fmt::format("cannot serve the shell on port {}: {} (see shell.port)", port_,
                                             std::generic_category().message(error)));
    };
    for (; found != nullptr; found = found->ai_next) {
        SocketAddress own{};
        socklen_t size = found->ai_addrlen;
        std::copy_n(reinterpret_cast<const char*>(found->ai_addr), size, reinterpret_cast<char*>(&own));
        own.port() = htons(static_cast<std::uint16_t>(port_));
        Socket listener(socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
        if (listener.get() >= 0) {
            listener.turnOn(SOL_SOCKET, SO_REUSEADDR);
            if (bind(listener.get(), &own.any, size) == 0 && listen(listener.get(), SOMAXCONN) == 0 &&
                getsockname(listener.get(), &own.any, &size) == 0) {
                port_ = ntohs(own.port());
                listeners_.push_back(std::move(listener));
                continue;
            }
        }
        // A machine may lack one of the two loopback addresses.
        if (!loopback || (errno != EAFNOSUPPORT && errno != EADDRNOTAVAIL)) {
            refuse(errno);
        }
    }
    if (listeners_.empty()) {
        refuse(EADDRNOTAVAIL);
    }
}

void Server::acceptClients() {
    std::vector<pollfd> watched;
    watched.reserve(listeners_.size());
    for (const Socket& listener : listeners_) {
        watched.push_back({listener.get(), POLLIN, 0});
    }
    while (!stopping_) {
        const int ready = poll(watched.data(), watched.size(), static_cast<int>(kStopInterval.count()));
        clients_.remove_if([](const Client& client) { return client.done.load(); });
        for (std::size_t i = 0; ready > 0 && i < watched.size(); ++i) {
            if (watched[i].revents != 0) {
                admit(listeners_[i]);
            }
        }
    }
}

void Server::admit(const Socket& listener) {
    SocketAddress peer{};
    socklen_t size = sizeof peer;
    Socket connection(accept4(listener.get(), &peer.any, &size, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (connection.get() < 0) {
        return std::this_thread::sleep_for(kStopInterval);  // out of descriptors, it would spin
    }
    if (clients_.size() == kMaxClients) {
        const std::string refusal = fmt::format("there are {} clients already\n", kMaxClients);
        send(connection.get(), refusal.data(), refusal.size(), MSG_NOSIGNAL);
        return;
    }
    connection.turnOn(IPPROTO_TCP, TCP_NODELAY);
    connection.turnOn(SOL_SOCKET, SO_KEEPALIVE);
    Client& client = clients_.emplace_back();
    try {
        client.thread = std::jthread([this, &client, local = peer.isLoopback(), own = std::move(connection)] {
            ClientSession session(own.get(), local, [this] { return stopping_.load(); });
            serveClient(shell_, session);
            client.done = true;
        });
    } catch (const std::system_error&) {
        client.done = true;  // no thread to be had: the connection closes, and the sound goes on
    }
}

}  // namespace tutti::shell
