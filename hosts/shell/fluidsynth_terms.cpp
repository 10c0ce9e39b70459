#include "hosts/shell/fluidsynth_terms.h"

#include <fmt/format.h>

namespace tutti::shell {
namespace {

struct ForeignSettings {
    /// Each between two spaces.
    std::string_view names;
    std::string_view reason;
};

constexpr ForeignSettings kForeignSettings[] = {
    {" audio.oss.device audio.sdl2.device midi.oss.device ", "there is no such driver"},
    {" midi.alsa.device midi.alsa_seq.device ", "ALSA MIDI comes from the default sequencer"},
    {" audio.pulseaudio.adjust-latency audio.pulseaudio.media-role audio.sample-format"
     " audio.pipewire.media-category audio.pipewire.media-role audio.pipewire.media-type ",
     "the sound system's own choice is used"},
    {" audio.jack.server midi.jack.server audio.pulseaudio.server midi.alsa_seq.id midi.jack.id ",
     "it counts only at the start, with -o or -f"},
    {" audio.jack.multi synth.audio-groups synth.effects-channels synth.effects-groups ",
     "synth.audio-channels alone sets the outputs, each with its own effects"},
    {" player.timing-source ", "songs always follow the audio clock"},
    {" synth.device-id ", "GS messages are obeyed for the devices 0, 16 and 127"},

    {" synth.ladspa.active ", "there are no LADSPA effects"},
    {" synth.overflow.age synth.overflow.important synth.overflow.important-channels "
     "synth.overflow.percussion"
     " synth.overflow.released synth.overflow.sustained synth.overflow.volume ",
     "the least audible voice always makes room"},
};

}  // namespace

std::optional<std::string> foreignSettingWarning(std::string_view name) {
    for (const ForeignSettings& foreign : kForeignSettings) {
        if (name.find(' ') == std::string_view::npos &&
            foreign.names.find(fmt::format(" {} ", name)) != std::string_view::npos) {
            return fmt::format("{} is ignored: {}", name, foreign.reason);
        }
    }
    return std::nullopt;
}

bool isSettingNode(std::span<const engine::Parameter> settings, std::string_view name) noexcept {
    return std::ranges::any_of(settings, [name](const engine::Parameter& row) {
        return row.name.size() > name.size() && row.name.starts_with(name) && row.name[name.size()] == '.';
    });
}

std::string dumpLine(std::string_view stage, const midi::Event& event) {
    using midi::Kind;
    const auto line = [&](std::string_view name, auto first) {
        return fmt::format("event_{}_{} {} {}", stage, name, event.channel, first);
    };
    const auto withBoth = [&](std::string_view name) {
        return fmt::format("{} {}", line(name, event.number), event.value);
    };
    switch (event.kind) {
    case Kind::NoteOn:
        return withBoth(event.value > 0 || stage == "pre" ? "noteon" : "noteoff");
    case Kind::NoteOff:
        return withBoth("noteoff");
    case Kind::KeyPressure:
        return withBoth("kpress");
    case Kind::Controller:
        return withBoth("cc");
    case Kind::Program:
        return line("prog", event.number);
    case Kind::ChannelPressure:
        return line("cpress", event.value);
    default:
        return line("pitch", event.value);
    }
}

}  // namespace tutti::shell
