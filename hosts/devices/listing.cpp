#include "hosts/devices/listing.h"

#include <fmt/format.h>

#include "base/printable.h"
#include "hosts/devices/alsa_names.h"
#include "hosts/devices/alsa_sequencer.h"
#include "hosts/devices/jack_client.h"
#include "hosts/devices/rtaudio_system.h"

namespace tutti::devices {
namespace {

using Lines = std::vector<std::string>;

Lines jackOutputs() {
    const JackClient client("tutti-devices");
    return {fmt::format("server at {} Hz, periods of {} frames, {} channels",
                        jack_get_sample_rate(client.get()), jack_get_buffer_size(client.get()),
                        client.cardPorts().size())};
}

Lines pulseOutputs() {
    Lines lines;
    for (const RtAudioSystem::Device& device : RtAudioSystem().outputs()) {
        lines.push_back(fmt::format("{} ({} Hz{})", device.info.name, device.info.preferredSampleRate,
                                    device.info.isDefaultOutput ? ", the default" : ""));
    }
    return lines;
}

Lines alsaOutputs() {
    Lines lines;
    for (const auto& devices : {alsaCards(), alsaConfiguredDevices()}) {
        for (const AlsaDevice& device : devices) {
            lines.push_back(device.description.empty()
                                ? device.name
                                : fmt::format("{}: {}", device.name, device.description));
        }
    }
    return lines;
}

std::string lineFor(const MidiSource& source) {
    return source.label() + (source.hardware ? " (hardware)" : "");
}

Lines jackSources() {
    Lines lines;
    for (const MidiSource& source : JackClient("tutti-devices").midiSources()) {
        lines.push_back(lineFor(source));
    }
    return lines;
}

Lines alsaSources() {
    Lines lines;
    for (const auto& [address, source] : AlsaSequencer("tutti-devices").sources()) {
        lines.push_back(lineFor(source));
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
        text += fmt::format("  {:11} {}\n", text.empty() ? system : "", printable(line));
    }
    return text;
}

}  // namespace

std::string listDevices() {
    silenceLibraries();
    std::string text = "Sound outputs (--audio SYSTEM, --device NAME):\n";
    text += listingOf("jack", jackOutputs);
    text += listingOf("pulseaudio", pulseOutputs);
    text += listingOf("alsa", alsaOutputs);
    text += listingOf("null", [] { return Lines{"keeps time without a device"}; });
    text += "MIDI sources (--midi SYSTEM, --source NAME):\n";
    text += listingOf("jack", jackSources);
    text += listingOf("alsa", alsaSources);
    return text;
}

}  // namespace tutti::devices
