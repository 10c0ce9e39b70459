#include "hosts/plugin/core.h"

#include <fmt/format.h>

#include <cmath>

namespace tutti::plugin {

using engine::Param;

namespace {

engine::Settings pluginSettings(double sampleRate, int outputs) {
    const engine::Parameter& rates = engine::parameter(Param::SampleRate);
    if (rates.clamp(sampleRate) != sampleRate) {
        throw engine::SettingError(
            fmt::format("cannot run at {:g} Hz: the sample rate must be {}", sampleRate, rates.range()));
    }
    engine::Settings settings;
    settings.setNumber(Param::SampleRate, sampleRate);
    settings.setNumber(Param::AudioChannels, outputs);
    settings.setNumber(Param::ThreadSafe, 0);
    settings.setNumber(Param::CpuCores, 1);  // the host has the threads
    return settings;
}

}  // namespace

Core::Core(double sampleRate, int outputs)
    : synth_(pluginSettings(sampleRate, outputs), {.polyphonyCeiling = kHighestPolyphony}) {
    controls_.fill(NAN);
    restart(*std::make_unique<State>());
}

void Core::restart(const State& state) noexcept {
    synth_.rewind();
    synth_.editTunings([](midi::Tunings& tunings) { tunings.clear(); });
    synth_.editModes([](midi::ChannelModes& modes) { modes = {}; });
    setUp(state);
}

void Core::revert(const State& state) noexcept {
    if (driver_.silent()) {
        return restart(state);
    }
    synth_.reset();
    setUp(state);
}

void Core::setUp(const State& state) noexcept {
    parser_ = midi::StreamParser();
    synth_.applyPort(state.setup);
    restoredProgramPort_ = programControl_ = state.programControl;
    stateChanged_ = true;
}

void Core::capture(State& state) noexcept {
    synth_.capturePort(state.setup);
    state.programControl = programControl_;
}

bool Core::setBank(const std::shared_ptr<const banks::Bank>& bank) noexcept {
    const int id = bank != nullptr ? synth_.addBank(bank) : 0;
    if (bank != nullptr && id == 0) {
        return false;
    }
    synth_.removeBank(std::exchange(bankId_, id));

    return true;
}

void Core::setControl(std::size_t index, float value) noexcept {
    if (!std::isnan(value) && std::exchange(controls_[index], value) != value) {
        const Param id = kControls[index].id;
        synth_.set(id, parameterValue(engine::parameter(id), value));
    }
}

void Core::setProgramControl(float value) noexcept {
    if (std::isnan(value)) {
        return;
    }
    const auto chosen = static_cast<int>(std::lround(std::clamp<float>(value, 0, kHighestProgramControl)));
    stateChanged_ |= std::exchange(programControl_, chosen) != chosen;
    if (std::exchange(programPort_, chosen) == chosen ||
        std::exchange(restoredProgramPort_, std::nullopt) == chosen) {
        return;
    }
    for (int channel = 0; channel < 16 && chosen != 0; ++channel) {
        if (!synth_.channel(channel).drums) {
            synth_.send(kNow, midi::Event::of(midi::Kind::Program, channel, chosen - 1));
        }
    }
}

void Core::rewindIfSilentAt(Frame offset) noexcept {
    driver_.renderUpTo(offset);
    if (driver_.silent()) {
        synth_.rewind();
    }
}

void Core::play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept {
    parser_.parse(midiBytes, [&](midi::Event event) {
        event.origin = midi::Origin::Host;
        driver_.sendInBuffer(offset, event);
        stateChanged_ |= event.kind == midi::Kind::Controller || event.kind == midi::Kind::Program ||
                         event.kind == midi::Kind::SysEx || event.kind == midi::Kind::Reset;
    });
}

}  // namespace tutti::plugin
