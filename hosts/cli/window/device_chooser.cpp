#include "hosts/cli/window/device_chooser.h"

#include <fmt/format.h>

#include "engine/live/live_synth.h"
#include "hosts/devices/listing.h"

namespace tutti::cli {

using engine::Param;

namespace {

/// ALSA lists these, though they only convert sound or drop it.
constexpr std::string_view kAlsaHelpers[] = {"null",  "lavrate", "samplerate", "speexrate",
                                             "speex", "upmix",   "vdownmix"};

}  // namespace

DeviceChooser::DeviceChooser(const engine::Settings& settings, WindowSetup& setup,
                             const devices::Reporter& reporter,
                             const devices::DeviceSession::MakeSource& make)
    : settings_(settings), setup_(setup), reporter_(reporter.madePrintable()) {
    const Param device = settings.given(Param::AlsaDevice) ? Param::AlsaDevice : Param::PulseDevice;
    if (settings.given(Param::AudioDriver) || settings.given(device)) {
        setup_.sound = {settings.text(Param::AudioDriver),
                        settings.given(device) ? settings.text(device) : ""};
    }
    if (settings.given(Param::MidiDriver) || settings.given(Param::MidiSource)) {
        setup_.midi = {settings.text(Param::MidiDriver), settings.text(Param::MidiSource)};
    }
    std::string cause;
    for (const DeviceChoice& sound : {setup_.sound, DeviceChoice{}, DeviceChoice{"null"}}) {
        try {
            sound_ = sound;
            session_.emplace(settingsFor(sound, setup_.midi), reporter, make);
            break;
        } catch (const devices::DeviceError& error) {
            if (sound.system == "null") {
                throw;
            }
            cause = cause.empty() ? error.what() : cause;
        }
    }
    if (!cause.empty()) {
        reporter_.warn(
            fmt::format("{}. {}: choose an output under Devices", cause,
                        sound_.system == "null" ? "There is no sound" : "The usual output plays instead"));
    }
}

engine::Settings DeviceChooser::settingsFor(const DeviceChoice& sound, const DeviceChoice& midi) const {
    engine::Settings settings = settings_;
    settings.set(Param::AudioDriver, sound.system);
    for (const Param device : {Param::AlsaDevice, Param::PulseDevice}) {
        sound.name.empty() ? settings.unset(device) : settings.set(device, sound.name);
    }
    settings.set(Param::MidiDriver, midi.system);
    settings.set(Param::MidiSource, midi.name);
    return settings;
}

std::vector<plugin::Devices::Choice> DeviceChooser::list(Kind kind) {
    const bool isSound = kind == Kind::Sound;
    std::vector<Choice> choices{{"auto", "", isSound ? "Automatic" : "All keyboards"}};
    for (const devices::SystemListing& system : isSound ? devices::soundSystems() : devices::midiSystems()) {
        for (const devices::ListedDevice& device : system.devices) {
            if (system.name == "alsa" && std::ranges::count(kAlsaHelpers, device.name) > 0) {
                continue;
            }
            const bool isNull = system.name == "null";
            choices.push_back({system.name, device.name,
                               isNull ? "No sound" : fmt::format("{}: {}", system.title, device.line)});
        }
    }
    if (!isSound) {
        choices.push_back({"none", "", "No MIDI"});
    }
    const DeviceChoice& used = isSound ? sound_ : setup_.midi;
    const auto found = std::ranges::find_if(
        choices, [&](const Choice& each) { return DeviceChoice{each.system, each.name} == used; });
    // One that is unplugged, or that the command line named in part.
    (found != choices.end()
         ? *found
         : choices.emplace_back(Choice{used.system, used.name, used.system + ": " + used.name}))
        .chosen = true;
    return choices;
}

void DeviceChooser::choose(Kind kind, const Choice& choice) {
    const DeviceChoice wanted{choice.system, choice.name};
    try {
        session_->change(kind == Kind::Sound ? settingsFor(wanted, setup_.midi)
                                             : settingsFor(sound_, wanted));
        (kind == Kind::Sound ? setup_.sound : setup_.midi) = wanted;
        sound_ = kind == Kind::Sound ? wanted : sound_;
    } catch (const devices::DeviceError& error) {
        reporter_.warn(error.what());
    }
    // The keyboard that held them may not be heard any more.
    static_cast<engine::LiveSynth&>(session_->source()).synth().releaseAll();
}

}  // namespace tutti::cli
