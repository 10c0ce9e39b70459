#include "hosts/cli/remote_control.h"

#include <fmt/format.h>

#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/osc/control/surface_commands.h"
#include "hosts/osc/ports/reference.h"
#include "hosts/osc/server/server.h"

namespace tutti::cli {
namespace {

void announceBinding(const osc::Binding& binding) {
    printLine(fmt::format("Channel {} controller {} now moves {}", binding.channel, binding.controller,
                          binding.control.name()));
}

osc::Endpoint oscEndpoint(std::string_view text) {
    try {
        return osc::Endpoint::parse(text);
    } catch (const std::invalid_argument& error) {
        throw UsageError(fmt::format("--osc: {}", error.what()));
    }
}

}  // namespace

struct RemoteControl::Parts {
    Parts(engine::Synth& synth, bool quiet)
        : surface(synth, {.onLearnt = quiet ? nullptr : announceBinding}) {}

    osc::ControlSurface surface;
    std::optional<osc::Server> server;
};

RemoteControl::RemoteControl(const LiveOptions& options, engine::LiveSynth& live)
    : parts_(std::make_unique<Parts>(live.synth(), options.quiet)) {
    if (options.bindings) {
        parts_->surface.replaceBindings(osc::readBindings(*options.bindings));
    }
    if (options.osc) {
        parts_->server.emplace(osc::Context{live.synth(), parts_->surface}, oscEndpoint(*options.osc),
                               options.oscRemoteFiles);
        if (!options.quiet) {
            printLine("OSC: listening on " + parts_->server->local().text());
        }
    }
}

RemoteControl::~RemoteControl() = default;

void RemoteControl::addCommandsTo(shell::Shell& shell) {
    osc::addSurfaceCommands(shell, parts_->surface);
}

std::string oscPortList(bool json) {
    return json ? osc::portsAsJson() : osc::portsAsMarkdown();
}

}  // namespace tutti::cli
