#pragma once

#include <atomic>
#include <list>
#include <string>
#include <thread>
#include <vector>

#include "hosts/shell/shell.h"

namespace tutti::shell {

/// Serves the shell over TCP, each client on a thread of its own.
class Server {
public:
    static constexpr std::size_t kMaxClients = 32;

    /// Listens on a numeric `address`, or on loopback if that is empty. Port 0 is any that is free. Throws
    /// std::runtime_error.
    Server(const Shell& shell, const std::string& address, int port);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    /// Disconnects the clients.
    ~Server();

    int port() const noexcept { return port_; }

private:
    /// Closes its descriptor.
    class Socket;

    struct Client {
        std::atomic<bool> done{false};
        std::jthread thread;
    };

    void listenOn(const std::string& address);
    void acceptClients();
    void admit(const Socket& listener);

    const Shell& shell_;
    int port_;
    std::vector<Socket> listeners_;
    std::atomic<bool> stopping_{false};
    /// Used by `acceptor_` alone, while that runs.
    std::list<Client> clients_;
    std::jthread acceptor_;
};

}  // namespace tutti::shell
