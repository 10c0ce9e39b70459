// MIDI learn, undo, subscriptions, meters, counters and browsing.

#include <algorithm>
#include <climits>

#include "hosts/osc/ports/catalog.h"
#include "hosts/osc/ports/reference.h"

namespace tutti::osc {
namespace {

void learnControl(const Request& request) {
    const std::span<const Argument> given = request.arguments;
    if (given[0].bytes.empty()) {
        return request.surface.learn(std::nullopt);
    }
    const Control control = Control::named(given[0].bytes);
    request.surface.learn(given.size() == 1 ? Binding::to(control)
                                            : Binding::to(control, given[1].number(), given[2].number()));
}

void readAwaited(Reading& reading) {
    const std::optional<Binding> awaited = reading.surface.awaited();
    reading.fields = {awaited ? awaited->control.name() : ""};
}

void listBindings(Reading& reading) {
    for (const Binding& binding : reading.surface.bindings()) {
        reading.fields.insert(reading.fields.end(),
                              {binding.channel, binding.controller, binding.control.name(),
                               static_cast<float>(binding.low), static_cast<float>(binding.high)});
    }
}

void removeBinding(const Request& request) {
    if (const Control control = Control::named(request.arguments[0].bytes);
        !request.surface.unbind(control)) {
        throw std::runtime_error(control.name() + " has no binding");
    }
}

void saveBindings(const Request& request) {
    const std::filesystem::path path = request.file();
    writeBindings(path, request.surface.bindings());
    request.exchange.reply("/bindings/saved", {path.string()});
}

void addLearnPorts(std::vector<Port>& ports) {
    ports.push_back({.path = "/learn",
                     .shortName = "Learn",
                     .description =
                         "Binds the next controller that moves to a parameter, given by name or address. "
                         "An empty name cancels. Reads as the name that waits.",
                     .forms = {"s", "sff"},
                     .usage = "parameter, low, high",
                     .traits = Port::Watched,
                     .read = readAwaited,
                     .write = learnControl});
    ports.push_back({.path = "/bindings/list",
                     .shortName = "Bindings",
                     .description = "The channel, controller, parameter, low and high of each binding.",
                     .traits = Port::Watched,
                     .read = listBindings});
    ports.push_back({.path = "/bindings/remove",
                     .shortName = "Unbind",
                     .description = "Removes a parameter's binding.",
                     .forms = {"s"},
                     .usage = "parameter",
                     .traits = Port::Slow,
                     .write = removeBinding});
    ports.push_back(buttonPort(
        "/bindings/clear", "Unbind all", "Removes every binding.",
        [](const Request& request) { request.surface.replaceBindings({}); }, Port::Slow));
    ports.push_back({.path = "/bindings/save",
                     .shortName = "Save bindings",
                     .description = "Writes the bindings, and replies `/bindings/saved` with the file.",
                     .forms = {"s"},
                     .usage = "file",
                     .traits = Port::Slow | Port::NamesFile,
                     .write = saveBindings});
    ports.push_back({.path = "/bindings/load",
                     .shortName = "Load bindings",
                     .description = "Replaces the bindings with those of a file.",
                     .forms = {"s"},
                     .usage = "file",
                     .traits = Port::Slow | Port::NamesFile,
                     .write = [](const Request& request) {
                         request.surface.replaceBindings(readBindings(request.file()));
                     }});
}

void addUndoPorts(std::vector<Port>& ports) {
    ports.push_back(
        buttonPort("/undo", "Undo", "Takes back the last change of a parameter.", [](const Request& request) {
            if (!request.surface.undo()) {
                throw std::runtime_error("nothing to undo");
            }
        }));
    ports.push_back(
        buttonPort("/redo", "Redo", "Makes again the change last taken back.", [](const Request& request) {
            if (!request.surface.redo()) {
                throw std::runtime_error("nothing to redo");
            }
        }));
    ports.push_back({.path = "/history",
                     .shortName = "History",
                     .description = "How many steps can be undone, and how many redone.",
                     .traits = Port::Watched,
                     .read = [](Reading& reading) {
                         const auto [undoable, redoable] = reading.surface.steps();
                         reading.fields = {static_cast<int>(undoable), static_cast<int>(redoable)};
                     }});
}

std::optional<std::uint16_t> udpPortOf(const Request& request) {
    if (request.arguments.empty()) {
        return std::nullopt;
    }
    return static_cast<std::uint16_t>(request.identifier(0, 1, UINT16_MAX));
}

void readMeters(Reading& reading) {
    const Snapshot now = reading.synth.snapshot();
    reading.fields = {now.peak[0],
                      now.peak[1],
                      now.rms[0],
                      now.rms[1],
                      reading.synth.activeVoices(),
                      reading.synth.monitor().load(),
                      static_cast<float>(reading.transport().seconds)};
}

void addSubscriptionPorts(std::vector<Port>& ports) {
    const auto add = [&](const char* path, const char* shortName, const char* description,
                         void (*write)(const Request&)) {
        ports.push_back({.path = path,
                         .shortName = shortName,
                         .description = description,
                         .forms = {"", "i"},
                         .usage = "UDP port on the sender's host",
                         .write = write});
    };
    add("/subscribe", "Subscribe",
        "Asks to be told of every change. Confirmed by `/subscribed` with `changes`.",
        [](const Request& request) { request.exchange.subscribe(Topic::Changes, udpPortOf(request)); });
    add("/subscribe/meters", "Subscribe to meters",
        "Asks for `/meters` 20 times a second. Confirmed by `/subscribed` with `meters`.",
        [](const Request& request) { request.exchange.subscribe(Topic::Meters, udpPortOf(request)); });
    add("/unsubscribe", "Unsubscribe", "Ends both subscriptions.",
        [](const Request& request) { request.exchange.unsubscribe(udpPortOf(request)); });
    ports.push_back({.path = "/meters",
                     .shortName = "Meters",
                     .description =
                         "Peak left and right, RMS left and right (1 is full scale; measured only while "
                         "someone subscribes), voices, load (1 is all there is) and the song's position.",
                     .read = readMeters});
}

void addCounterPorts(std::vector<Port>& ports) {
    const auto add = [&](const char* path, const char* shortName, const char* description, auto count) {
        ports.push_back(valuePort(
            path,
            {.shortName = shortName,
             .type = engine::ParamType::Int,
             .maximum = INT_MAX,
             .description = description},
            [count](Reading& reading) { return static_cast<double>(count(reading) & INT_MAX); }, {}, 0));
    };
    const auto own = [](Counter counter) {
        return [counter](Reading& reading) { return reading.count(counter); };
    };
    add("/stats/packets", "Packets", "Packets received.", own(Counter::Packets));
    add("/stats/malformed", "Malformed", "Packets dropped as malformed or nested too deeply.",
        own(Counter::Malformed));
    add("/stats/refused", "Refused", "Messages and bundles answered with `/error`.", own(Counter::Refused));
    add("/stats/late", "Late", "Timed messages that came after their frame.", own(Counter::Late));
    add("/stats/lost", "Lost", "Packets that the system dropped because they came too fast.",
        own(Counter::Lost));
    add("/stats/xruns", "Xruns", "Dropouts that the sound system reported.",
        [](Reading& reading) { return reading.synth.monitor().xruns(); });
}

void listPorts(const Request& request) {
    const std::string_view prefix = request.arguments.empty() ? "" : request.arguments[0].bytes;
    Fields paths;
    for (const Port& port : request.catalog.ports()) {
        if (port.path.starts_with(prefix)) {
            paths.emplace_back(port.path);
        }
    }
    request.exchange.reply(request.port.path, paths);
}

void describePort(const Request& request) {
    const std::string_view wanted = request.arguments[0].bytes;
    const std::vector<Port>& ports = request.catalog.ports();
    const Match match = request.catalog.tree().find(wanted);
    const auto port = match ? ports.begin() + match.port : std::ranges::find(ports, wanted, &Port::path);
    if (port == ports.end()) {
        throw std::runtime_error("there is no port " + std::string(wanted));
    }
    request.exchange.reply(request.port.path, {port->path, jsonOf(*port)});
}

}  // namespace

void addSessionPorts(std::vector<Port>& ports) {
    addLearnPorts(ports);
    addUndoPorts(ports);
    addSubscriptionPorts(ports);
    addCounterPorts(ports);
    ports.push_back({.path = "/ports",
                     .shortName = "Ports",
                     .description = "Replies with the path of every port, or of those that begin so.",
                     .forms = {"", "s"},
                     .usage = "prefix",
                     .write = listPorts});
    ports.push_back({.path = "/describe",
                     .shortName = "Describe",
                     .description = "Replies with a port's path and its metadata as JSON.",
                     .forms = {"s"},
                     .usage = "path or address",
                     .write = describePort});
}

}  // namespace tutti::osc
