#include "hosts/devices/midi_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace tutti::devices {

std::string MidiSource::label() const {
    return aliases.empty() ? name : fmt::format("{} [{}]", name, aliases.back());
}

bool isWanted(const MidiSource& source, const engine::Settings& settings) {
    const std::string part = settings.text(engine::Param::MidiSource);
    const auto matches = [&](const std::string& name) { return nameContains(name, part); };
    return part.empty() ? source.hardware && settings.as<bool>(engine::Param::MidiAutoconnect)
                        : matches(source.name) || std::ranges::any_of(source.aliases, matches);
}

std::vector<std::string> midiPortNames(const engine::Settings& settings) {
    std::vector<std::string> names;
    for (int first = 0; first < settings.as<int>(engine::Param::MidiChannels); first += 16) {
        names.push_back(fmt::format("midi_{:02}", first / 16));
    }
    return names;
}

bool nameContains(std::string_view name, std::string_view part) {
    const auto fold = [](unsigned char letter) {
        return std::ispunct(letter) != 0 ? ' ' : std::tolower(letter);
    };
    return part.empty() || !std::ranges::search(name, part, {}, fold, fold).empty();
}

}  // namespace tutti::devices
