#include "hosts/osc/server/server.h"

namespace tutti::osc {
namespace {

constexpr std::chrono::milliseconds kServerTick{5};

}  // namespace

Server::Server(const Context& context, const Endpoint& local, bool remoteFiles)
    : synth_(context.synth),
      socket_(local),
      // What cannot be sent is lost, as any datagram may be.
      dispatcher_(context, {.transmit = [this](const Endpoint& to,
                                               std::string_view bytes) { socket_.send(to, bytes); },
                            .local = socket_.local(),
                            .remoteFiles = remoteFiles,
                            .lost = [this] { return socket_.dropped(); }}) {}

void Server::serve(const std::stop_token& stop) {
    std::vector<char> buffer(kMaxPacketBytes);
    while (!stop.stop_requested()) {
        const std::optional<Datagram> datagram = socket_.receive(buffer);
        // The frame is read first: a delay between the two then makes the audio clock seem behind, which
        // FrameClock ignores.
        const Frame frame = synth_.now();
        dispatcher_.tick(frame, TimeTag::now());
        if (datagram) {
            dispatcher_.receive(datagram->bytes, datagram->sender);
        } else {
            socket_.wait(kServerTick);
        }
    }
}

}  // namespace tutti::osc
