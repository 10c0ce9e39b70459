#pragma once

#include <thread>

#include "hosts/osc/server/dispatcher.h"
#include "hosts/osc/server/udp_socket.h"

namespace tutti::osc {

/// Serves OSC on a UDP port for as long as it lives, on a thread of its own.
class Server {
public:
    /// Port 0 is any free one. Throws std::system_error.
    Server(const Context& context, const Endpoint& local, bool remoteFiles = false);

    const Endpoint& local() const noexcept { return socket_.local(); }

private:
    void serve(const std::stop_token& stop);

    engine::Synth& synth_;
    const UdpSocket socket_;
    Dispatcher dispatcher_;
    std::jthread thread_{[this](const std::stop_token& stop) { serve(stop); }};
};

}  // namespace tutti::osc
