#include "hosts/devices/midi_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

namespace tutti::devices {

bool isWanted(const MidiSource& source, const engine::Settings& settings) {
    const std::string part = settings.text(engine::Param::MidiSource);
    return part.empty() ? source.hardware && settings.as<bool>(engine::Param::MidiAutoconnect)
                        : nameContains(source.name, part);
}

std::vector<std::string> midiPortNames(const engine::Settings& settings) {
    std::vector<std::string> names;
    for (int first = 0; first < settings.as<int>(engine::Param::MidiChannels); first += 16) {
        names.push_back(fmt::format("midi_{:02}", first / 16));
    }
    return names;
}

MidiSource alsaSource(std::string name) {
    // The kernel numbers the clients of sound cards from 16 and those of programs from 128. Below them
    // lies Midi Through, which only echoes programs.
    int client = 0;
    std::from_chars(name.data() + (name.rfind(' ') + 1), name.data() + name.size(), client);
    return {std::move(name), client >= 16 && client < 128};
}

bool nameContains(std::string_view name, std::string_view part) {
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    return part.empty() || !std::ranges::search(name, part, {}, lower, lower).empty();
}

}  // namespace tutti::devices
