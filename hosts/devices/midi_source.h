#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/settings/settings.h"

namespace tutti::devices {

struct MidiSource {
    std::string name;
    /// A keyboard or an interface, and not a program.
    bool hardware = false;
    /// JACK's bridges number their ports, and keep the device's name here.
    std::vector<std::string> aliases;

    /// The name, with an alias if it has one.
    std::string label() const;
};

/// Whether midi.source and midi.autoconnect ask for it. Programs are otherwise left to connect
/// themselves, since one that did so as well would be heard twice.
bool isWanted(const MidiSource& source, const engine::Settings& settings);
/// The inputs for other programs: one for each sixteen of synth.midi-channels.
std::vector<std::string> midiPortNames(const engine::Settings& settings);
/// Whatever the case of either. Spaces and punctuation all count alike, since bridges turn them into dashes.
bool nameContains(std::string_view name, std::string_view part);

}  // namespace tutti::devices
