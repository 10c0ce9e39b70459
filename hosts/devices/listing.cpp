#include "hosts/devices/listing.h"

#include <fmt/format.h>

#include "engine/printable.h"
#include "hosts/devices/jack_client.h"
#include "hosts/devices/rtaudio_system.h"
#include "hosts/devices/rtmidi_input.h"

namespace tutti::devices {
namespace {

using Lines = std::vector<std::string>;

Lines jackOutputs() {
    const JackClient client("tutti-devices");
    return {fmt::format("server at {} Hz, periods of {} frames, {} channels",
                        jack_get_sample_rate(client.get()), jack_get_buffer_size(client.get()),
                        client.cardPorts().size())};
}

Lines rtAudioOutputs(SoundSystem system) {
    Lines lines;
    for (const RtAudioSystem::Device& device : RtAudioSystem(system).outputs()) {
        lines.push_back(fmt::format("{} ({} Hz{})", device.info.name, device.info.preferredSampleRate,
                                    device.info.isDefaultOutput ? ", the default" : ""));
    }
    return lines;
}

Lines midiSources(MidiSystem system) {
    Lines lines;
    for (const MidiSource& source : MidiDirectory(system, "tutti-devices").sources()) {
        lines.push_back(source.name + (source.hardware ? " (hardware)" : ""));
    }
    return lines;
}

template <class List>
std::string listingOf(std::string_view system, List list) {
    Lines lines;
    try {
        lines = list();
    } catch (const DeviceError& error) {
        lines = {fmt::format("({})", error.what())};
    }
    std::string text;
    for (const std::string& line : lines.empty() ? Lines{"(none)"} : lines) {
        text += fmt::format("  {:11} {}\n", text.empty() ? system : "", engine::printable(line));
    }
    return text;
}

}  // namespace

std::string listDevices() {
    silenceLibraries();
    std::string text = "Sound outputs (--audio SYSTEM, --device NAME):\n";
    text += listingOf("jack", jackOutputs);
    text += listingOf("pulseaudio", [] { return rtAudioOutputs(SoundSystem::Pulse); });
    text += listingOf("alsa", [] { return rtAudioOutputs(SoundSystem::Alsa); });
    text += listingOf("null", [] { return Lines{"keeps time without a device"}; });
    text += "MIDI sources (--midi SYSTEM, --source NAME):\n";
    text += listingOf("jack", [] { return midiSources(MidiSystem::Jack); });
    text += listingOf("alsa", [] { return midiSources(MidiSystem::Alsa); });
    return text;
}

}  // namespace tutti::devices
