#include "hosts/osc/control/surface_commands.h"

#include "hosts/osc/control/surface.h"
#include "hosts/shell/shell.h"

namespace tutti::osc {
namespace {

using shell::Call;

void learnCommand(const Call& call, ControlSurface& surface) {
    if (call.word(0) == "off") {
        return surface.learn(std::nullopt);
    }
    const Control control = Control::named(call.word(0));
    surface.learn(call.size() == 1 ? Binding::to(control)
                                   : Binding::to(control, call.number(1), call.number(2)));
    call.session.print("Move a controller to bind it to {}", control.name());
}

void bindingsCommand(const Call& call, ControlSurface& surface) {
    surface.settle();
    const std::vector<Binding> bindings = surface.bindings();
    for (const Binding& binding : bindings) {
        const engine::Parameter& parameter = binding.control.parameter();
        call.session.print("channel {} controller {}: {} from {} to {}", binding.channel, binding.controller,
                           binding.control.name(), parameter.format(binding.low),
                           parameter.format(binding.high));
    }
    if (const std::optional<Binding> awaited = surface.awaited()) {
        call.session.print("waiting for a controller: {}", awaited->control.name());
    } else if (bindings.empty()) {
        call.session.print("no bindings");
    }
}

void unbindCommand(const Call& call, ControlSurface& surface) {
    if (call.word(0) == "all") {
        surface.replaceBindings({});
    } else if (const Control control = Control::named(call.word(0)); !surface.unbind(control)) {
        call.fail(control.name() + " has no binding");
    }
}

void saveBindingsCommand(const Call& call, ControlSurface& surface) {
    writeBindings(call.file(0), surface.bindings());
}

void loadBindingsCommand(const Call& call, ControlSurface& surface) {
    surface.replaceBindings(readBindings(call.file(0)));
}

void reportReplay(const Call& call, const std::optional<Change>& change) {
    if (!change) {
        call.fail(fmt::format("nothing to {}", call.name));
    }
    call.session.print("{} is {}", change->control.name(), change->control.parameter().format(change->after));
}

void undoCommand(const Call& call, ControlSurface& surface) {
    reportReplay(call, surface.undo());
}

void redoCommand(const Call& call, ControlSurface& surface) {
    reportReplay(call, surface.redo());
}

shell::Completion completeControls(engine::Synth& synth, std::string keyword) {
    std::vector<std::string> words{std::move(keyword)};
    for (const Control& control : Control::all(static_cast<int>(synth.get(engine::Param::MidiChannels)))) {
        words.push_back(control.name());
    }
    return shell::completeWords(std::move(words));
}

}  // namespace

void addSurfaceCommands(shell::Shell& shell, ControlSurface& surface) {
    const auto add = [&](const char* name, const char* usage, const char* help,
                         void (*run)(const Call&, ControlSurface&), shell::Completion completion = {}) {
        shell.add({name, "learn", usage, help, [run, &surface](const Call& call) { run(call, surface); },
                   std::move(completion)});
    };
    add("learn", "name [low high] | off", "Bind the next controller that moves to a parameter", learnCommand,
        completeControls(shell.synth(), "off"));
    add("bindings", "", "List the bindings", bindingsCommand);
    add("unbind", "name | all", "Remove a parameter's binding", unbindCommand,
        completeControls(shell.synth(), "all"));
    add("bindings_save", "file", "Write the bindings to a file", saveBindingsCommand, shell::completeFile);
    add("bindings_load", "file", "Replace the bindings with those of a file", loadBindingsCommand,
        shell::completeFile);
    add("undo", "", "Take back the last change of a parameter", undoCommand);
    add("redo", "", "Make again the change last taken back", redoCommand);
}

}  // namespace tutti::osc
