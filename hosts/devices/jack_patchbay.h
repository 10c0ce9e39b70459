#pragma once

#include <set>
#include <span>

#include "hosts/devices/jack_client.h"
#include "hosts/devices/output.h"

namespace tutti::devices {

/// Makes the connections of a JACK client as cards and keyboards come and go. Each is made once, so that it
/// stays apart if the user takes it away.
class JackPatchbay {
public:
    JackPatchbay(const JackClient& client, engine::Settings settings, Reporter reporter)
        : client_(client), settings_(std::move(settings)), reporter_(std::move(reporter)) {}

    /// Connects the outputs to the sound card, if the settings ask for that.
    void connectCard(std::span<jack_port_t* const> outputs);
    /// Notices when the card that the outputs play on has gone, and moves them to another once there is one.
    void followCard(std::span<jack_port_t* const> outputs);
    /// Connects the wanted sources that have come.
    void followSources(const jack_port_t* input);
    bool hasWantedSource() const;

private:
    const JackClient& client_;
    const engine::Settings settings_;
    const Reporter reporter_;

    /// A card's port that the first output played on at the last look, if there was one.
    std::string cardPort_;
    bool wantsCard_ = false;
    /// While it wants one: the ports at the last look. A new card's appear one by one.
    std::vector<std::string> offered_;
    std::set<std::string> sources_;
};

}  // namespace tutti::devices
