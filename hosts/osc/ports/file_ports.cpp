// Banks and the song player.

#include <climits>
#include <map>

#include "hosts/osc/ports/catalog.h"

namespace tutti::osc {
namespace {

using engine::ParamType;
using midi::Player;

/// In the order of Player::State.
constexpr std::string_view kPlayerStates[] = {"stopped", "playing", "paused", "finished"};

void loadBank(const Request& request) {
    const int offset =
        request.arguments.size() > 1 ? request.identifier(1, -midi::kHighestBank, midi::kHighestBank) : 0;
    const std::filesystem::path path = request.file();
    const engine::BankLoad load = request.synth.loadBank(path, offset);
    request.warn(load.warnings);
    request.exchange.reply("/bank/loaded", {load.id, path.string()});
}

void unloadBank(const Request& request) {
    const int id = request.synth.bank(request.identifier(0, 0, INT_MAX)).id;  // which refuses an unknown one
    request.synth.unloadBank(id);
}

void listBanks(Reading& reading) {
    for (const midi::LoadedBank& loaded : reading.synth.banks()) {
        reading.fields.insert(reading.fields.end(), {loaded.id, loaded.offset, loaded.bank->source()});
    }
}

void listPresets(const Request& request) {
    const midi::LoadedBank loaded = request.synth.bank(request.identifier(0, 0, INT_MAX));
    std::map<int, Fields> pages;
    for (const banks::Preset& preset : loaded.bank->presets()) {
        const int number = preset.bank + loaded.offset;
        Fields& page = pages.try_emplace(number, Fields{loaded.id, number}).first->second;
        page.insert(page.end(), {preset.program, preset.name});
    }
    for (const auto& [number, page] : pages) {
        request.exchange.reply(request.port.path, page);
    }
}

void addBankPorts(std::vector<Port>& ports) {
    ports.push_back(
        {.path = "/bank/load",
         .shortName = "Load bank",
         .description = "Puts a bank on top of the stack, and replies `/bank/loaded` with its id and file.",
         .forms = {"s", "si"},
         .usage = "file, offset of its bank numbers",
         .traits = Port::Slow | Port::NamesFile,
         .write = loadBank});
    ports.push_back({.path = "/bank/unload",
                     .shortName = "Unload bank",
                     .description = "Takes a bank off the stack. Its notes ring out.",
                     .forms = {"i"},
                     .usage = "id",
                     .traits = Port::Slow,
                     .write = unloadBank});
    ports.push_back({.path = "/bank/list",
                     .shortName = "Banks",
                     .description = "The id, offset and file of each bank, with the top of the stack last.",
                     .traits = Port::Watched,
                     .read = listBanks});
    ports.push_back({.path = "/bank/presets",
                     .shortName = "Presets",
                     .description =
                         "Replies once for each MIDI bank in a bank: the id, the MIDI bank, and each "
                         "preset's program and name.",
                     .forms = {"i"},
                     .usage = "id",
                     .traits = Port::Slow,
                     .write = listPresets});
}

void addSong(const Request& request) {
    request.warn(request.synth.transport().load(request.file()));
}

void playSongs(const Request& request) {
    if (!request.synth.transport().status().song) {
        throw std::runtime_error("the playlist is empty");
    }
    request.synth.transport().play(request.frame);
}

void describeSong(Reading& reading) {
    const engine::TransportStatus now = reading.transport();
    reading.fields = {now.index, now.songs, now.song ? now.song->source() : "",
                      now.song ? static_cast<float>(now.song->seconds()) : 0.0F};
}

// All that changes the player is Slow, so that it cannot overtake an /player/add.

void addTransportPorts(std::vector<Port>& ports) {
    const auto button = [&](const char* path, const char* shortName, const char* description,
                            void (*press)(const Request&)) {
        ports.push_back(buttonPort(path, shortName, description, press, Port::Slow));
    };
    ports.push_back({.path = "/player/add",
                     .shortName = "Add song",
                     .description = "Appends a song to the playlist.",
                     .forms = {"s"},
                     .usage = "file",
                     .traits = Port::Slow | Port::NamesFile,
                     .write = addSong});
    button("/player/play", "Play", "Starts or resumes the playlist.", playSongs);
    button("/player/pause", "Pause", "Pauses the song.",
           [](const Request& request) { request.synth.transport().pause(); });
    button("/player/stop", "Stop", "Stops, and returns to the start of the playlist.",
           [](const Request& request) { request.synth.transport().stop(); });
    button("/player/next", "Next", "Ends the current song.",
           [](const Request& request) { request.synth.transport().next(); });
    button("/player/clear", "Clear", "Stops, and empties the playlist.",
           [](const Request& request) { request.synth.transport().clear(); });
}

void addPlaybackPorts(std::vector<Port>& ports) {
    ports.push_back(
        {.path = "/player/song",
         .shortName = "Song",
         .description = "The current song's place from 0, the number of songs, its file and its seconds.",
         .traits = Port::Watched,
         .read = describeSong});
    ports.push_back(
        valuePort("/player/state",
                  {.shortName = "State",
                   .type = ParamType::Choice,
                   .maximum = 3,
                   .choices = kPlayerStates,
                   .description = "What the player is doing."},
                  [](Reading& reading) { return static_cast<double>(reading.transport().state); }));
    ports.push_back(valuePort(
        "/player/position",
        {.shortName = "Position",
         .type = ParamType::Float,
         .maximum = 86400,
         .unit = "s",
         .description = "The place in the current song. Setting it seeks. Follow it in `/meters`."},
        [](Reading& reading) { return reading.transport().seconds; },
        [](const Request& request) { request.synth.transport().seek(request.value()); }, Port::Slow));
    ports.push_back(valuePort(
        "/player/tempo",
        {.shortName = "Tempo",
         .type = ParamType::Float,
         .minimum = Player::kMinMultiplier,
         .maximum = Player::kMaxMultiplier,
         .initial = 1,
         .scale = engine::Scale::Logarithmic,
         .description = "A factor on the songs' own tempo."},
        [](Reading& reading) { return reading.transport().tempo.multiplier; },
        [](const Request& request) { request.synth.transport().setSpeed(request.value()); },
        Port::Slow | Port::Watched));
    ports.push_back(valuePort(
        "/player/loops",
        {.shortName = "Loops",
         .type = ParamType::Int,
         .minimum = -1,
         .maximum = 65535,
         .initial = 1,
         .description = "How often the playlist is played; -1 is for ever."},
        [](Reading& reading) { return reading.transport().loops; },
        [](const Request& request) { request.synth.transport().setLoops(static_cast<int>(request.value())); },
        Port::Slow | Port::Watched));
}

}  // namespace

void addFilePorts(std::vector<Port>& ports) {
    addBankPorts(ports);
    addTransportPorts(ports);
    addPlaybackPorts(ports);
}

}  // namespace tutti::osc
