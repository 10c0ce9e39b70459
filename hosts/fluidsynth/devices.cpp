// Tutti's devices and line editor, for a build that has them.
#include "engine/api/event_form.h"
#include "hosts/devices/device_session.h"
#include "hosts/devices/watcher.h"
#include "hosts/fluidsynth/drivers.h"
#include "hosts/fluidsynth/midi_event.h"
#include "hosts/shell/standard_input.h"

namespace tutti::fluid {
namespace {

devices::Reporter logReporter() {
    const auto at = [](LogLevel level) {
        return [level](const std::string& text) { log(level, text.c_str()); };
    };
    return {at(kDebug), at(kWarning), at(kError)};
}

class SuppliedSource final : public engine::LiveSource {
public:
    SuppliedSource(const engine::Settings& settings, SoundSupply supply)
        : LiveSource(settings),
          supply_(std::move(supply)),
          buffers_(2 * settings.as<int>(engine::Param::AudioChannels)) {
        followRate(sampleRate());
    }

    std::vector<int> workerIds() override {
        return supply_.synth ? supply_.synth->engine.audioHalf().workers.threadIds() : std::vector<int>();
    }

private:
    void produce(std::span<float* const> channels, int frames, bool /*inOrder*/) override {
        for (float* channel : channels) {
            std::fill_n(channel, frames, 0.0F);
        }
        const auto count = static_cast<int>(channels.size());
        std::ranges::copy(channels, buffers_.begin());
        if (!supply_.synth) {
            supply_.function(supply_.data, frames, 0, nullptr, count, buffers_.data());
        } else if (count == 2) {
            fluid_synth_write_float(supply_.synth.get(), frames, channels[0], 0, 1, channels[1], 0, 1);
        } else {
            addOutputs(*supply_.synth, channels, frames);
        }
    }

    void followRate(double rate) override {
        for (const std::shared_ptr<FluidSynth>& synth : stillAlive(supply_.followers)) {
            synth->setSampleRate(rate);
        }
    }

    const SoundSupply supply_;
    /// A program gets a list that it may change.
    std::vector<float*> buffers_;
};

class MidiSession {
public:
    MidiSession(const engine::Settings& settings, FluidMidiHandler handler, void* data)
        : inbox_({.receive =
                      [handler, data](Frame /*frame*/, const midi::Event& event) {
                          FluidMidiEvent given = FluidMidiEvent::of(api::outward(event));
                          handler(data, &given);
                      }}),
          keeper_(settings, devices::PortNames::FluidSynth, false, inbox_, logReporter()) {
        keeper_.setPriority(settings.as<int>(engine::Param::MidiPriority));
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

}  // namespace

std::shared_ptr<void> startSound(const engine::Settings& settings, const SoundSupply& supply) {
    auto session = std::make_shared<devices::DeviceSession>(
        settings, logReporter(),
        [&](const engine::Settings& opened) { return std::make_unique<SuppliedSource>(opened, supply); });
    session->start();
    return session;
}

std::shared_ptr<void> startMidi(const engine::Settings& settings, FluidMidiHandler handler, void* data) {
    return std::make_shared<MidiSession>(settings, handler, data);
}

bool editLines(const shell::Shell& shell, const std::string& prompt) {
    shell::editLines(shell, prompt, [] { return false; }, "");
    return true;
}

}  // namespace tutti::fluid
