// Settings, channels and MIDI.

#include <algorithm>

#include "hosts/osc/ports/catalog.h"

namespace tutti::osc {
namespace {

using engine::Parameter;
using engine::ParamType;
using midi::Kind;

std::string channelPath(std::string_view name) {
    return "/channel#" + std::to_string(kMaxChannels) + '/' + std::string(name);
}

constexpr Parameter wholeNumber(std::string_view shortName, double maximum, double initial,
                                std::string_view description) {
    return {.shortName = shortName,
            .type = ParamType::Int,
            .maximum = maximum,
            .initial = initial,
            .description = description};
}

void sendToChannel(const Request& request, Kind kind, int number, double value = 0) {
    request.synth.send(request.frame, midi::Event::of(kind, request.channel(), number, value));
}

Port settingPort(const Parameter& setting) {
    std::string path = '/' + std::string(setting.name);
    std::ranges::replace(path, '.', '/');
    const engine::Param id = setting.id;
    if (setting.type == ParamType::Text) {
        return {.path = path,
                .shortName = setting.shortName,
                .description = setting.description,
                .value = setting,
                .read = [id](Reading& reading) { reading.fields = {reading.synth.settings().text(id)}; }};
    }
    const auto read = [id](Reading& reading) { return reading.synth.get(id); };
    const auto write = [id](const Request& request) {
        request.synth.set(id, request.value(), request.frame);
    };
    return setting.live ? valuePort(path, setting, read, write) : valuePort(path, setting, read, {}, 0);
}

Port stripPort(Control::Kind kind) {
    const Parameter& value = Control{kind}.parameter();
    return valuePort(
        channelPath(value.name), value,
        [kind](Reading& reading) { return reading.surface.get({kind, reading.channel()}); },
        [kind](const Request& request) {
            request.surface.set({kind, request.channel()}, request.value(), request.frame);
        });
}

Port keyPort(std::string_view name, std::string_view shortName, std::string_view description,
             std::string_view usage, Kind kind) {
    return {.path = channelPath(name),
            .shortName = shortName,
            .description = description,
            .forms = {"ii"},
            .usage = usage,
            .write = [kind](const Request& request) {
                sendToChannel(request, kind, request.identifier(0, 0, 127), request.integer(1, 0, 127));
            }};
}

void addChannelPorts(std::vector<Port>& ports) {
    ports.push_back(keyPort("note", "Note", "Starts a note, or with velocity 0 releases it.", "key, velocity",
                            Kind::NoteOn));
    ports.push_back(keyPort("key-pressure", "Key pressure", "Aftertouch of one key.", "key, pressure",
                            Kind::KeyPressure));
    ports.push_back({.path = channelPath("pressure"),
                     .shortName = "Pressure",
                     .description = "Aftertouch of the channel.",
                     .value = wholeNumber({}, 127, 0, {}),
                     .forms = {"i"},
                     .write = [](const Request& request) {
                         sendToChannel(request, Kind::ChannelPressure, 0, request.value());
                     }});
    ports.push_back(valuePort(
        channelPath("bend"), wholeNumber("Bend", 16383, 8192, "The pitch wheel."),
        [](Reading& reading) { return reading.status().bend; },
        [](const Request& request) { sendToChannel(request, Kind::PitchBend, 0, request.value()); }));
    ports.push_back(valuePort(
        channelPath("cc#128"),
        wholeNumber("Controller", 127, 0, "A MIDI controller. Some, such as 7, 10 and 11, start above 0."),
        [](Reading& reading) { return reading.status().controllers[reading.indices[1]]; },
        [](const Request& request) {
            sendToChannel(request, Kind::Controller, request.indices[1], request.value());
        }));
    ports.push_back(valuePort(
        channelPath("program"), wholeNumber("Program", 127, 0, "The program, counting from 0."),
        [](Reading& reading) { return reading.status().program; },
        [](const Request& request) {
            sendToChannel(request, Kind::Program, static_cast<int>(request.value()));
        }));
    ports.push_back(
        {.path = channelPath("preset"),
         .shortName = "Preset",
         .description = "Chooses a program in a MIDI bank; 128 holds the drums. Reads as bank, program "
                        "and the name of the preset found.",
         .forms = {"ii"},
         .usage = "bank, program",
         .traits = Port::Watched,
         .read =
             [](Reading& reading) {
                 const engine::ChannelStatus& choice = reading.status();
                 reading.fields = {choice.bank, choice.program,
                                   choice.preset != nullptr ? choice.preset->name : ""};
             },
         .write =
             [](const Request& request) {
                 request.synth.selectBank(request.channel(), request.integer(0, 0, midi::kHighestBank));
                 sendToChannel(request, Kind::Program, request.integer(1, 0, 127));
             }});
    for (const Control::Kind kind : Control::kStrip) {
        ports.push_back(stripPort(kind));
    }
}

void playMidi(const Request& request) {
    const Argument& argument = request.arguments.front();
    std::array<char, wire::kWord> word{};
    wire::store32(word.data(), static_cast<std::uint32_t>(argument.bits));
    const bool single = argument.type == 'm';
    const int port = single ? static_cast<std::uint8_t>(word[0]) : 0;
    if (port >= kMaxChannels / 16) {
        throw std::out_of_range("the MIDI port is not within 0 to 15");
    }
    midi::StreamParser parser(port);
    bool played = false;
    for (const char byte : single ? std::string_view(word.begin() + 1, word.end()) : argument.bytes) {
        if (const std::optional<midi::Event> message = parser.take(static_cast<std::uint8_t>(byte))) {
            request.synth.route(request.frame, *message);
            played = true;
            // The byte that pads a short message is not running status.
            if (single) {
                break;
            }
        }
    }
    if (!played) {
        throw std::runtime_error("the bytes hold no MIDI message that a synthesizer plays");
    }
}

}  // namespace

void addSoundPorts(std::vector<Port>& ports) {
    for (const Parameter& setting : engine::parameters()) {
        ports.push_back(settingPort(setting));
    }
    addChannelPorts(ports);
    ports.push_back({.path = "/midi",
                     .shortName = "MIDI",
                     .description =
                         "Plays one MIDI message, or a blob of them with SysEx, through the router as a "
                         "keyboard does.",
                     .forms = {"m", "b"},
                     .usage = "bytes",
                     .write = playMidi});
    ports.push_back(buttonPort("/panic", "Panic", "Silences every note and drops the queued messages.",
                               [](const Request& request) {
                                   request.exchange.dropScheduled();
                                   request.synth.releaseAll(request.frame);
                                   request.synth.silence(request.frame);
                               }));
    ports.push_back(buttonPort("/reset", "Reset",
                               "Silences every note and returns the channels to their first state.",
                               [](const Request& request) { request.synth.reset(request.frame); }));
}

}  // namespace tutti::osc
