#include "hosts/devices/jack_client.h"

#include <fmt/format.h>

#include <algorithm>

#include "hosts/devices/output.h"

namespace tutti::devices {

JackClient::JackClient(const std::string& name) {
    if (name.empty() || std::ssize(name) >= jack_client_name_size() - 1 ||
        name.find(':') != std::string::npos) {
        throw DeviceError(
            fmt::format("'{}' is empty, too long or has a colon, so it cannot name a client", name));
    }
    jack_status_t status = JackFailure;
    client_ = jack_client_open(name.c_str(), JackNoStartServer, &status);
    if (client_ == nullptr) {
        throw DeviceError((status & JackServerFailed) != 0 ? "no server is running"
                                                           : "the server refuses a client");
    }
    jack_on_shutdown(
        client_,
        [](void* self) { static_cast<JackClient*>(self)->lost_.store(true, std::memory_order_relaxed); },
        this);
}

JackClient::~JackClient() {
    jack_client_close(client_);
}

std::vector<std::string> JackClient::ports(const char* type, unsigned long flags) const {
    std::vector<std::string> names;
    if (const char** found = jack_get_ports(client_, nullptr, type, flags)) {
        for (const char** name = found; *name != nullptr; ++name) {
            names.emplace_back(*name);
        }
        jack_free(static_cast<void*>(found));
    }
    return names;
}

std::vector<std::string> JackClient::cardPorts() const {
    return ports(JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput | JackPortIsPhysical);
}

std::vector<MidiSource> JackClient::midiSources() const {
    const std::vector<std::string> hardware =
        ports(JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput | JackPortIsPhysical);
    std::vector<MidiSource> sources;
    for (const std::string& name : ports(JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput)) {
        sources.push_back({name, std::ranges::find(hardware, name) != hardware.end()});
    }
    return sources;
}

}  // namespace tutti::devices
