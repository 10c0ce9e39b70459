#include "hosts/devices/jack_client.h"

#include <fmt/format.h>

#include <algorithm>

#include "hosts/devices/output.h"

namespace tutti::devices {

namespace {

/// Frees a list that JACK has made, which may be null.
std::vector<std::string> takeNames(const char** list) {
    std::vector<std::string> names;
    for (const char** name = list; name != nullptr && *name != nullptr; ++name) {
        names.emplace_back(*name);
    }
    if (list != nullptr) {
        jack_free(static_cast<void*>(list));
    }
    return names;
}

}  // namespace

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
    return takeNames(jack_get_ports(client_, nullptr, type, flags));
}

std::vector<std::string> JackClient::cardPorts() const {
    std::vector<std::string> names = ports(JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput | JackPortIsPhysical);
    const std::string first = names.empty() ? "" : clientOf(names.front());
    std::erase_if(names, [&](const std::string& name) { return clientOf(name) != first; });
    return names;
}

std::vector<std::string> JackClient::connectionsOf(const jack_port_t* port) const {
    return takeNames(jack_port_get_all_connections(client_, port));
}

std::vector<std::string> JackClient::aliasesOf(const std::string& name) const {
    const jack_port_t* port = jack_port_by_name(client_, name.c_str());
    std::vector<char> first(jack_port_name_size());
    std::vector<char> second(first.size());
    char* const aliases[] = {first.data(), second.data()};
    return {aliases,
            aliases + (port != nullptr ? std::clamp(jack_port_get_aliases(port, aliases), 0, 2) : 0)};
}

std::vector<MidiSource> JackClient::midiSources() const {
    const std::vector<std::string> hardware =
        ports(JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput | JackPortIsPhysical);
    std::vector<MidiSource> sources;
    for (const std::string& name : ports(JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput)) {
        sources.push_back({name, std::ranges::find(hardware, name) != hardware.end(), aliasesOf(name)});
    }
    return sources;
}

}  // namespace tutti::devices
