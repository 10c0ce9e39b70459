#include "hosts/devices/jack_patchbay.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace tutti::devices {

void JackPatchbay::connectCard(std::span<jack_port_t* const> outputs) {
    if (!settings_.as<bool>(engine::Param::JackAutoconnect)) {
        return;
    }
    const std::vector<std::string> card = client_.cardPorts();
    wantsCard_ = card.empty();
    for (std::size_t i = 0; !card.empty() && i < outputs.size(); ++i) {
        jack_connect(client_.get(), jack_port_name(outputs[i]), card[i % card.size()].c_str());
    }
    cardPort_ = card.empty() ? "" : card.front();
}

void JackPatchbay::followCard(std::span<jack_port_t* const> outputs) {
    const auto portNamed = [this](const std::string& name) {
        return jack_port_by_name(client_.get(), name.c_str());
    };
    // A card's connections can go a moment before its ports do, so the last one is remembered.
    for (const std::string& name : client_.connectionsOf(outputs.front())) {
        if (const jack_port_t* port = portNamed(name);
            port != nullptr && (jack_port_flags(port) & JackPortIsPhysical) != 0) {
            cardPort_ = name;
        }
    }
    if (!cardPort_.empty() && portNamed(cardPort_) == nullptr) {
        reporter_.warn(
            fmt::format("the output {} has gone", JackClient::clientOf(std::exchange(cardPort_, {}))));
        wantsCard_ = settings_.as<bool>(engine::Param::JackAutoconnect);
        offered_.clear();
    }
    if (!wantsCard_) {
        return;
    }
    if (!client_.connectionsOf(outputs.front()).empty()) {
        wantsCard_ = false;  // the user has other plans
    } else if (const std::vector<std::string> card = client_.cardPorts();
               std::exchange(offered_, card) == card && !card.empty()) {
        connectCard(outputs);
        reporter_.note(fmt::format("Sound: connected {}", JackClient::clientOf(card.front())));
    }
}

void JackPatchbay::followSources(const jack_port_t* input) {
    std::set<std::string> present;
    for (const MidiSource& source : client_.midiSources()) {
        if (sources_.erase(source.name) != 0) {
            present.insert(source.name);
        } else if (isWanted(source, settings_)) {
            // It fails while the source's client is not yet active, and is tried again.
            const int result = jack_connect(client_.get(), source.name.c_str(), jack_port_name(input));
            if (result == 0 || result == EEXIST) {
                present.insert(source.name);
                reporter_.note(fmt::format("MIDI: connected {}", source.label()));
            }
        }
    }
    for (const std::string& name : std::exchange(sources_, present)) {
        reporter_.note(fmt::format("MIDI: {} has gone", name));
    }
}

bool JackPatchbay::hasWantedSource() const {
    return std::ranges::any_of(client_.midiSources(),
                               [this](const MidiSource& source) { return isWanted(source, settings_); });
}

}  // namespace tutti::devices
