// Tutti's devices and line editor, for a build that has them.
#include "engine/api/event_form.h"
#include "hosts/devices/device_session.h"
#include "hosts/devices/watcher.h"
#include "hosts/fluidsynth/drivers.h"
#include "hosts/fluidsynth/midi_event.h"
#include "hosts/shell/standard_input.h"

#include <utility>

namespace tutti::fluid {
namespace {

using engine::Param;

devices::Reporter logReporter() {
    const auto at = [](LogLevel level) {
        return [level](const std::string& text) { log(level, text.c_str()); };
    };
    return {at(kDebug), at(kWarning), at(kError)};
}

struct MidiTaker {
    FluidMidiHandler handler;
    void* data;
};

/// The program's ends of one session. Each is emptied when its driver is deleted.
struct Ends {
    engine::MidiInbox::Target midiTarget() {
        return {.receive = [this](Frame /*frame*/, const midi::Event& event) {
            FluidMidiEvent given = FluidMidiEvent::of(api::outward(event));
            const std::scoped_lock lock(midiMutex);
            if (midi) {
                midi->handler(midi->data, &given);
            }
        }};
    }

    engine::RenderGate soundGate;
    std::optional<SoundSupply> sound;
    std::mutex midiMutex;
    std::optional<MidiTaker> midi;
};

class SuppliedSource final : public engine::LiveSource {
public:
    SuppliedSource(const engine::Settings& settings, Ends& ends)
        : LiveSource(settings),
          ends_(ends),
          followers_(ends.sound->followers),
          buffers_(2 * settings.as<int>(Param::AudioChannels)) {
        if (ends.sound->synth) {
            workers_ = ends.sound->synth->engine.audioHalf().workers.threadIds();
        }
        if (ends.midi) {
            inbox_.emplace(ends.midiTarget());
        }
        followRate(sampleRate());
    }

    std::vector<int> workerIds() override { return workers_; }
    engine::MidiInbox* midiInbox() noexcept override { return inbox_ ? &*inbox_ : nullptr; }

private:
    void produce(std::span<float* const> channels, int frames, bool /*inOrder*/) override {
        for (float* channel : channels) {
            std::fill_n(channel, frames, 0.0F);
        }
        const std::unique_lock lock(ends_.soundGate, std::try_to_lock);
        if (!lock || !ends_.sound) {
            return;
        }
        const SoundSupply& supply = *ends_.sound;
        const auto count = static_cast<int>(channels.size());
        std::ranges::copy(channels, buffers_.begin());
        if (!supply.synth) {
            supply.function(supply.data, frames, 0, nullptr, count, buffers_.data());
        } else if (count == 2) {
            fluid_synth_write_float(supply.synth.get(), frames, channels[0], 0, 1, channels[1], 0, 1);
        } else {
            addOutputs(*supply.synth, channels, frames);
        }
    }

    void followRate(double rate) override {
        for (const std::shared_ptr<FluidSynth>& synth : stillAlive(followers_)) {
            synth->setSampleRate(rate);
        }
    }

    Ends& ends_;
    const std::vector<std::weak_ptr<FluidSynth>> followers_;
    std::vector<int> workers_;
    /// A program gets a list that it may change.
    std::vector<float*> buffers_;
    std::optional<engine::MidiInbox> inbox_;
};

class MidiSession {
public:
    MidiSession(const engine::Settings& settings, Ends& ends)
        : inbox_(ends.midiTarget()),
          keeper_(settings, devices::PortNames::FluidSynth, false, inbox_, logReporter()) {
        keeper_.setPriority(settings.as<int>(Param::MidiPriority));
        if (const std::string causes = keeper_.open(); !causes.empty()) {
            throw devices::DeviceError("cannot open MIDI input. " + causes);
        }
        watcher_ = devices::watch(logReporter(), [this](bool retry) { keeper_.look(retry, false); });
    }

private:
    engine::MidiInbox inbox_;
    devices::InputKeeper keeper_;
    std::jthread watcher_;
};

/// The devices of one driver, or of an audio and a MIDI driver that share a JACK client.
struct Running {
    void open() {
        if (!ends.sound) {
            midiAlone.emplace(*midiSettings, ends);
            return;
        }
        engine::Settings settings = *soundSettings;
        if (ends.midi) {
            settings.set(Param::JackName, jackName);
            for (const Param id : {Param::MidiDriver, Param::MidiChannels, Param::MidiAutoconnect}) {
                settings.setNumber(id, midiSettings->number(id));
            }
        }
        session.emplace(settings, logReporter(), [this](const engine::Settings& opened) {
            return std::make_unique<SuppliedSource>(opened, ends);
        });
        session->start();
    }
    void close() {
        session.reset();
        midiAlone.reset();
    }

    Ends ends;
    std::optional<engine::Settings> soundSettings;
    std::optional<engine::Settings> midiSettings;
    std::string jackName;
    std::optional<devices::DeviceSession> session;
    std::optional<MidiSession> midiAlone;
};

/// Guards the opening and closing of all, and the last driver on JACK while it has no partner.
std::mutex runningMutex;
std::weak_ptr<Running> single;

/// As in FluidSynth, a driver on JACK joins the client of the one before it if that is of the other kind,
/// since people have saved their connections under these names. `jackName` is empty for any other driver.
template <class End>
std::shared_ptr<void> start(const engine::Settings& settings, const std::string& jackName, const End& end,
                            std::optional<engine::Settings> Running::* settingsPlace,
                            std::optional<End> Ends::* endPlace) {
    const std::scoped_lock lock(runningMutex);
    std::shared_ptr<Running> running = jackName.empty() ? nullptr : std::exchange(single, {}).lock();
    const bool joins = running && !((*running).*settingsPlace);
    if (!joins) {
        running = std::make_shared<Running>();
        running->jackName = jackName;
        single = jackName.empty() ? single : running;
    }
    running->close();
    (*running).*settingsPlace = settings;
    running->ends.*endPlace = end;
    try {
        running->open();
    } catch (const std::exception&) {
        running->close();
        (running->ends.*endPlace).reset();
        if (joins) {
            running->open();
        }
        throw;
    }
    return {running.get(), [running, endPlace](void*) mutable {
                const std::scoped_lock closing(runningMutex);
                if (running.use_count() > 1) {
                    const std::scoped_lock quiet(running->ends.soundGate);
                    const std::scoped_lock deaf(running->ends.midiMutex);
                    (running->ends.*endPlace).reset();
                }
                running.reset();
            }};
}

}  // namespace

std::shared_ptr<void> startSound(const engine::Settings& settings, const SoundSupply& supply) {
    const bool onJack = settings.text(Param::AudioDriver) == "jack";
    return start(settings, onJack ? settings.text(Param::JackName) : "", supply, &Running::soundSettings,
                 &Ends::sound);
}

std::shared_ptr<void> startMidi(const engine::Settings& settings, FluidMidiHandler handler, void* data) {
    const bool onJack = settings.text(Param::MidiDriver) == "jack";
    return start(settings, onJack ? devices::midiClientName(settings) : "", MidiTaker{handler, data},
                 &Running::midiSettings, &Ends::midi);
}

bool editLines(const shell::Shell& shell, const std::string& prompt) {
    shell::editLines(shell, prompt, [] { return false; }, "");
    return true;
}

}  // namespace tutti::fluid
