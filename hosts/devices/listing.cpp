#include "hosts/devices/listing.h"

#include <utility>

#include <fmt/format.h>

#include "base/printable.h"
#include "hosts/devices/alsa_names.h"
#include "hosts/devices/alsa_sequencer.h"
#include "hosts/devices/jack_client.h"
#include "hosts/devices/rtaudio_system.h"

namespace tutti::devices {
namespace {

using Lines = std::vector<ListedDevice>;

Lines jackOutputs() {
    const JackClient client("tutti-devices");
    return {{"", fmt::format("server at {} Hz, periods of {} frames, {} channels",
                             jack_get_sample_rate(client.get()), jack_get_buffer_size(client.get()),
                             client.cardPorts().size())}};
}

Lines pulseOutputs() {
    Lines lines;
    for (const RtAudioSystem::Device& device : RtAudioSystem().outputs()) {
        lines.push_back(
            {device.info.name, fmt::format("{} ({} Hz{})", device.info.name, device.info.preferredSampleRate,
                                           device.info.isDefaultOutput ? ", the default" : "")});
    }
    return lines;
}

Lines alsaOutputs() {
    Lines lines;
    for (const auto& devices : {alsaCards(), alsaConfiguredDevices()}) {
        for (const AlsaDevice& device : devices) {
            lines.push_back({device.name, device.description.empty()
                                              ? device.name
                                              : fmt::format("{}: {}", device.name, device.description)});
        }
    }
    return lines;
}

ListedDevice lineFor(const MidiSource& source) {
    return {source.name, source.label() + (source.hardware ? " (hardware)" : "")};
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

SystemListing listingOf(const char* name, const char* title, Lines (*list)()) {
    try {
        return {name, title, list()};
    } catch (const DeviceError& error) {
        return {name, title, {}, error.what()};
    }
}

std::string textOf(const std::vector<SystemListing>& systems) {
    std::string text;
    for (const SystemListing& system : systems) {
        const Lines none{{"", fmt::format("({})", system.fault.empty() ? "none" : system.fault)}};
        for (std::string_view name = system.name;
             const ListedDevice& device : system.devices.empty() ? none : system.devices) {
            text += fmt::format("  {:11} {}\n", std::exchange(name, ""), printable(device.line));
        }
    }
    return text;
}

}  // namespace

std::vector<SystemListing> soundSystems() {
    return {listingOf("jack", "JACK", jackOutputs),
            listingOf("pulseaudio", "PulseAudio", pulseOutputs),
            listingOf("alsa", "ALSA", alsaOutputs),
            {"null", "", {{"", "keeps time without a device"}}}};
}

std::vector<SystemListing> midiSystems() {
    return {listingOf("jack", "JACK", jackSources), listingOf("alsa", "ALSA", alsaSources)};
}

std::string listDevices() {
    silenceLibraries();
    return "Sound outputs (--audio SYSTEM, --device NAME):\n" + textOf(soundSystems()) +
           "MIDI sources (--midi SYSTEM, --source NAME):\n" + textOf(midiSystems());
}

}  // namespace tutti::devices
