#pragma once

#include <jack/jack.h>

#include <atomic>
#include <string>
#include <vector>

#include "hosts/devices/midi_source.h"

namespace tutti::devices {

/// A connection to a JACK server that is already running.
///
/// Once a server has died, destroy all its clients before making another: JACK's library would free them
/// behind their owners' backs.
class JackClient {
public:
    /// Throws DeviceError.
    explicit JackClient(const std::string& name);
    JackClient(const JackClient&) = delete;
    JackClient& operator=(const JackClient&) = delete;
    ~JackClient();

    jack_client_t* get() const noexcept { return client_; }
    /// Whether the server has gone, or has thrown the client out.
    bool lost() const noexcept { return lost_.load(std::memory_order_relaxed); }

    /// The part of a port's name before the colon.
    static std::string clientOf(const std::string& port) { return port.substr(0, port.find(':')); }

    /// Where the first sound card takes sound. PipeWire has several, and puts the default first.
    std::vector<std::string> cardPorts() const;
    std::vector<std::string> connectionsOf(const jack_port_t* port) const;
    std::vector<MidiSource> midiSources() const;

private:
    std::vector<std::string> aliasesOf(const std::string& name) const;
    std::vector<std::string> ports(const char* type, unsigned long flags) const;

    jack_client_t* client_;
    std::atomic<bool> lost_{false};
};

}  // namespace tutti::devices
