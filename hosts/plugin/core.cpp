#include "hosts/plugin/core.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "base/within.h"

namespace tutti::plugin {

using engine::Param;

namespace {

double checkedRate(double sampleRate) {
    const engine::Parameter& rates = engine::parameter(Param::SampleRate);
    if (rates.clamp(sampleRate) != sampleRate) {
        throw engine::SettingError(
            fmt::format("cannot run at {:g} Hz: the sample rate must be {}", sampleRate, rates.range()));
    }
    return sampleRate;
}

engine::Settings pluginSettings(double sampleRate, int outputs) {
    engine::Settings settings;
    settings.setNumber(Param::SampleRate, checkedRate(sampleRate));
    settings.setNumber(Param::AudioChannels, outputs);
    settings.setNumber(Param::ThreadSafe, 0);
    settings.setNumber(Param::CpuCores, 1);  // the host has the threads
    return settings;
}

}  // namespace

Core::Core(double sampleRate, int outputs)
    : synth_(pluginSettings(sampleRate, outputs), {.polyphonyCeiling = kHighestPolyphony}) {
    restart(*std::make_unique<Setup>());
}

void Core::setSampleRate(double sampleRate) {
    if (checkedRate(sampleRate) != synth_.sampleRate()) {
        synth_.setSampleRate(sampleRate);
    }
}

void Core::restart(const Setup& setup) noexcept {
    synth_.rewind();
    synth_.editTunings([](midi::Tunings& tunings) { tunings.clear(); });
    synth_.editModes([](midi::ChannelModes& modes) { modes = {}; });
    rolling_ = false;
    setUp(setup);
}

void Core::revert(const Setup& setup) noexcept {
    if (driver_.silent()) {
        return restart(setup);
    }
    synth_.reset();
    setUp(setup);
}

void Core::setUp(const Setup& setup) noexcept {
    parser_ = midi::StreamParser();
    editor_.apply(setup);
    restoredProgramPort_ = programControl_ = setup.programControl;
    changed_ = true;
}

void Core::capture(Setup& setup) noexcept {
    editor_.capture(setup);
    setup.programControl = programControl_;
}

bool Core::restack(const Layers& layers) noexcept {
    changed_ = true;
    return editor_.restack(layers);
}

void Core::edit(const Edit& edit) noexcept {
    changed_ = true;
    editor_.edit(edit);
}

void Core::setControl(std::size_t index, float value, std::optional<Frame> offset) noexcept {
    if (std::exchange(controls_[index], value) != value) {
        synth_.set(kControls[index].id, value, offset ? driver_.reachInBuffer(*offset) : kNow);
    }
}

void Core::setProgramControl(float value) noexcept {
    if (std::isnan(value)) {
        return;
    }
    const auto chosen = static_cast<int>(std::lround(std::clamp<float>(value, 0, kHighestProgramControl)));
    changed_ |= std::exchange(programControl_, chosen) != chosen;
    if (std::exchange(programPort_, chosen) == chosen ||
        std::exchange(restoredProgramPort_, std::nullopt) == chosen) {
        return;
    }
    for (int channel = 0; channel < kChannels && chosen != 0; ++channel) {
        if (!synth_.channel(channel).drums) {
            synth_.send(kNow, midi::Event::of(midi::Kind::Program, channel, chosen - 1));
        }
    }
}

void Core::setRolling(Frame offset, bool rolling) noexcept {
    // The effects sweep with the clock, and an export runs for a varying time before its song starts. In
    // silence the clock can start over unheard.
    if (!std::exchange(rolling_, rolling) && rolling) {
        driver_.renderUpTo(offset);
        if (driver_.silent()) {
            synth_.rewind();
        }
    }
}

void Core::setBeat(Frame offset, double perMinute, double beats) noexcept {
    if (perMinute > 0 && std::isfinite(perMinute + beats)) {
        synth_.setBeat({driver_.frameInBuffer(offset), beats, perMinute});
    }
}

void Core::play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept {
    parser_.parse(midiBytes, [&](const midi::Event& event) { play(offset, event); });
}

void Core::playSysEx(Frame offset, std::span<const std::uint8_t> bytes) noexcept {
    constexpr std::uint8_t kStart = 0xF0;
    constexpr std::uint8_t kEnd = 0xF7;
    bytes = bytes.subspan(!bytes.empty() && bytes.front() == kStart ? 1 : 0);
    bytes = bytes.first(bytes.size() - (!bytes.empty() && bytes.back() == kEnd ? 1 : 0));
    for (const auto part :
         {std::span<const std::uint8_t>(&kStart, 1), bytes, std::span<const std::uint8_t>(&kEnd, 1)}) {
        play(offset, part);
    }
}

void Core::play(Frame offset, midi::Event event) noexcept {
    event.origin = midi::Origin::Host;
    driver_.sendInBuffer(offset, event);
    if (event.startsNote()) {
        const banks::PresetDetail* detail = synth_.hold()->channel(event.channel).detail();
        changed_ |= detail != nullptr && detail->switchKeys[event.number];
    }
    changed_ |= event.kind == midi::Kind::Controller || event.kind == midi::Kind::Program ||
                event.kind == midi::Kind::SysEx || event.kind == midi::Kind::Reset;
}

midi::Event eventOf(midi::Kind kind, int channel, int number, double share) noexcept {
    const double exact =
        within(share, 0, 1) * (kind == midi::Kind::PitchBend ? midi::kHighestBend : midi::kHighestValue);
    // Only a velocity keeps its fraction: a controller may be a switch or half of a number.
    const double step = std::round(exact);
    const double value = kind == midi::Kind::NoteOn && std::abs(exact - step) > 0.001 ? exact : step;
    return kind == midi::Kind::Program ? midi::Event::of(kind, channel & 15, static_cast<int>(step))
                                       : midi::Event::of(kind, channel & 15, number & 127, value);
}

}  // namespace tutti::plugin
