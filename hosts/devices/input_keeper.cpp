#include "hosts/devices/input_keeper.h"

#include <fmt/format.h>

#include <utility>

#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

std::vector<MidiSystem> midiSystemsFor(const engine::Settings& settings, bool besideJack) {
    const std::string name = settings.text(engine::Param::MidiDriver);
    if (name.starts_with("alsa")) {
        return {MidiSystem::Alsa};
    }
    if (name == "none") {
        return {};
    }
    if (!besideJack) {
        return name == "jack" ? std::vector{MidiSystem::Jack}
                              : std::vector{MidiSystem::Alsa, MidiSystem::Jack};
    }
    return name == "jack" ? std::vector<MidiSystem>{} : std::vector{MidiSystem::Alsa};
}

}  // namespace

InputKeeper::InputKeeper(const engine::Settings& settings, PortNames names, bool besideJack,
                         engine::MidiInbox& inbox, const Reporter& reporter)
    : settings_(settings),
      names_(names),
      systems_(midiSystemsFor(settings, besideJack)),
      inbox_(inbox),
      reporter_(reporter.madePrintable()) {}

void InputKeeper::setPriority(int wanted) {
    priority_ = availablePriority(wanted);
    devices::setPriority(inbox_.threadId(), priority_);
}

std::string InputKeeper::open() {
    std::string causes;
    for (const MidiSystem system : systems_) {
        try {
            input_ = system == MidiSystem::Alsa
                         ? openAlsaInput(settings_, names_, priority_, inbox_, reporter_)
                         : openJackInput(settings_, inbox_, reporter_);
            reporter_.note(fmt::format("MIDI: {}", input_->name()));
            return {};
        } catch (const DeviceError& error) {
            error.addTo(causes, nameOf(system));
        }
    }
    return causes;
}

void InputKeeper::look(bool retry, bool bridged) {
    if (!input_ && retry) {
        open();
    }
    if (const std::optional<std::string> cause = input_ ? input_->poll(bridged) : std::nullopt) {
        reporter_.warn(fmt::format("lost MIDI input: {}; trying to reopen it", *cause));
        input_.reset();
    }
    if (const std::uint64_t dropped = inbox_.dropped(); retry && dropped != droppedMessages_) {
        reporter_.warn(fmt::format("MIDI came faster than it could be played: {} messages were dropped",
                                   dropped - std::exchange(droppedMessages_, dropped)));
    }
}

}  // namespace tutti::devices
