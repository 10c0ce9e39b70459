#include "hosts/cli/window/setup.h"

#include <fmt/format.h>

namespace tutti::cli {
namespace {

constexpr int kSetupVersion = 1;
constexpr std::string_view kSetupEnd = "end=1";

std::string systemIn(const plugin::Field& field, engine::Param id) {
    const engine::Parameter& systems = engine::parameter(id);
    if (std::ranges::count(systems.choices, field.value) == 0) {
        throw plugin::StateError(fmt::format("{} is not {}", field.name, systems.range()));
    }
    return std::string(field.value);
}

}  // namespace

std::string encodeSetup(const WindowSetup& setup) {
    return fmt::format("tutti-setup={} audio={} device={} midi={} source={}\n{}{}\n", kSetupVersion,
                       setup.sound.system, plugin::escaped(setup.sound.name), setup.midi.system,
                       plugin::escaped(setup.midi.name), plugin::encodeState(setup.state), kSetupEnd);
}

WindowSetup decodeSetup(std::string_view text) {
    plugin::takeVersion(text, "tutti-setup", kSetupVersion);
    if (!text.substr(0, text.find_last_not_of(" \t\r\n") + 1).ends_with(kSetupEnd)) {
        throw plugin::StateError("its end is missing");
    }
    WindowSetup setup;
    std::string_view rest = text;
    for (auto field = plugin::takeField(rest); field && field->name != "version";
         field = plugin::takeField(rest)) {
        if (field->name == "audio") {
            setup.sound.system = systemIn(*field, engine::Param::AudioDriver);
        } else if (field->name == "midi") {
            setup.midi.system = systemIn(*field, engine::Param::MidiDriver);
        } else if (field->name == "device" || field->name == "source") {
            (field->name == "device" ? setup.sound : setup.midi).name = field->text();
        }
        text = rest;
    }
    setup.state = plugin::decodeState(text);
    return setup;
}

}  // namespace tutti::cli
