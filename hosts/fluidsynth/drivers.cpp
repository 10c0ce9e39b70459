// Audio and MIDI drivers: FluidSynth's settings, put in the terms of Tutti's devices.
#include "hosts/fluidsynth/drivers.h"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>

using namespace tutti;
using namespace tutti::fluid;
using engine::Param;

struct FluidAudioDriver {
    std::shared_ptr<void> running;
};

struct FluidMidiDriver {
    std::shared_ptr<void> running;
};

namespace {

/// FluidSynth's drivers, and what plays in their place.
constexpr std::pair<std::string_view, std::string_view> kAudioDrivers[] = {{"alsa", "alsa"},
                                                                           {"file", "null"},
                                                                           {"jack", "jack"},
                                                                           {"pipewire", "pipewire"},
                                                                           {"pulseaudio", "pulseaudio"},
                                                                           {"oss", "auto"},
                                                                           {"sdl2", "auto"},
                                                                           {"portaudio", "auto"},
                                                                           {"sdl3", "auto"}};

/// A bit for each of those. It publishes no other memory.
std::atomic<unsigned> registered{~0U};

/// The size of the table if it is not there.
std::size_t placeOfDriver(std::string_view name) {
    return std::ranges::find(kAudioDrivers, name, &std::pair<std::string_view, std::string_view>::first) -
           kAudioDrivers;
}

/// The sound systems' libraries take a server's name only from the environment.
void chooseServer(const char* variable, const std::string& name) {
    if (!name.empty() && name != "default") {
        setenv(variable, name.c_str(), 1);
    }
}

FluidAudioDriver* openAudio(FluidSettings& settings, const SoundSupply& supply) {
    const std::string name = settings.givenText("audio.driver");
    const std::size_t place = placeOfDriver(name);
    if (name.empty() ? registered == 0 : !isRegistered(name)) {
        throw std::invalid_argument(fmt::format("there is no audio driver '{}'", name));
    }
    engine::Settings own = settings.forEngine();
    own.set(Param::AudioDriver, name.empty() ? "auto" : kAudioDrivers[place].second);
    own.set(Param::MidiDriver, "none");
    own.setNumber(Param::LockMemory, 0);  // the program's memory is its own affair
    own.setNumber(Param::SampleRate,
                  supply.synth ? supply.synth->engine.sampleRate() : own.number(Param::SampleRate));
    const int pairs = supply.synth ? supply.synth->layout.audioChannels : own.as<int>(Param::AudioChannels);
    own.setNumber(Param::AudioChannels,
                  name == "alsa" || (name == "jack" && settings.whole("audio.jack.multi") != 0) ? pairs : 1);
    if (name != "file") {
        own.set(Param::FileName, "");
    }
    if (name != "jack") {  // nobody expects to have to connect it
        own.setNumber(Param::JackAutoconnect, 1);
    }
    chooseServer("JACK_DEFAULT_SERVER", settings.text("audio.jack.server"));
    chooseServer("PULSE_SERVER", settings.text("audio.pulseaudio.server"));
    return new FluidAudioDriver{startSound(own, supply)};
}

FluidMidiDriver* openMidi(FluidSettings& settings, const std::string& name, FluidMidiHandler handler,
                          void* data) {
    engine::Settings own = settings.forEngine();
    own.set(Param::MidiDriver, name);
    const std::string id = settings.text("midi.alsa_seq.id");
    if (name == "jack") {
        own.set(Param::MidiPortName, settings.text("midi.jack.id"));
        chooseServer("JACK_DEFAULT_SERVER", settings.text("midi.jack.server"));
    } else if (own.text(Param::MidiPortName).empty()) {
        own.set(Param::MidiPortName,
                fmt::format("FLUID Synth ({})", id == "pid" ? std::to_string(getpid()) : id));
    }
    return new FluidMidiDriver{startMidi(own, handler, data)};
}

}  // namespace

bool tutti::fluid::isRegistered(std::string_view driver) {
    const std::size_t place = placeOfDriver(driver);
    return place < std::size(kAudioDrivers) && (registered.load(std::memory_order_relaxed) >> place & 1) != 0;
}

int fluid_audio_driver_register(const char** names) {
    unsigned wanted = names == nullptr ? ~0U : 0;
    for (; names != nullptr && *names != nullptr; ++names) {
        const std::size_t place = placeOfDriver(*names);
        if (place == std::size(kAudioDrivers)) {
            return kFailed;
        }
        wanted |= 1U << place;
    }
    registered.store(wanted, std::memory_order_relaxed);
    return kOk;
}

FluidAudioDriver* new_fluid_audio_driver(FluidSettings* settings, FluidSynth* synth) {
    if (settings == nullptr || synth == nullptr) {
        return nullptr;
    }
    return attempt<FluidAudioDriver*>(nullptr, [&] {
        return openAudio(*settings,
                         {.synth = synth->shared_from_this(), .followers = {synth->weak_from_this()}});
    });
}

FluidAudioDriver* new_fluid_audio_driver2(FluidSettings* settings, FluidAudioFunction function, void* data) {
    if (settings == nullptr || function == nullptr) {
        return nullptr;
    }
    return attempt<FluidAudioDriver*>(nullptr, [&] {
        const auto synths = settings->synths();
        return openAudio(*settings,
                         {.function = function, .data = data, .followers = {synths.begin(), synths.end()}});
    });
}

void delete_fluid_audio_driver(FluidAudioDriver* driver) {
    delete driver;
}

FluidMidiDriver* new_fluid_midi_driver(FluidSettings* settings, FluidMidiHandler handler, void* data) {
    if (settings == nullptr || handler == nullptr) {
        return nullptr;
    }
    return attempt<FluidMidiDriver*>(nullptr, [&] {
        const std::string name = settings->givenText("midi.driver");
        if (!name.empty() && name != "oss") {
            return openMidi(*settings, name, handler, data);
        }
        try {
            return openMidi(*settings, "alsa_seq", handler, data);
        } catch (const std::runtime_error& error) {
            log(kWarning, error.what());
            return openMidi(*settings, "jack", handler, data);
        }
    });
}

void delete_fluid_midi_driver(FluidMidiDriver* driver) {
    delete driver;
}
