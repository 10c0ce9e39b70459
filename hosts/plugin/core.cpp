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
    synth_.prepareSinc();
    controls_.fill(NAN);
    restart({});
}

void Core::restart(const State& state) noexcept {
    synth_.rewind();
    synth_.front()->tunings().clear();
    synth_.front()->modes() = {};
    setUp(state);
}

void Core::revert(const State& state) noexcept {
    if (isSilent()) {
        return restart(state);
    }
    synth_.front()->reset(kNow);
    setUp(state);
}

void Core::setUp(const State& state) noexcept {
    parser_ = midi::StreamParser();
    engine::applySetup(*synth_.front(), state.setup);
    restoredProgramPort_ = programControl_ = state.programControl;
    stateChanged_ = true;
}

bool Core::isSilent() noexcept {
    return synth_.front()->activeVoices() == 0 && synth_.audioHalf().silent();
}

State Core::state() noexcept {
    return {engine::captureSetup(*synth_.front()), programControl_};
}

bool Core::setBank(const std::shared_ptr<const banks::Bank>& bank) noexcept {
    const auto front = synth_.front();
    const int id = bank != nullptr ? front->addBank(bank, 0, true) : 0;
    if (bank != nullptr && id == 0) {
        return false;
    }
    front->removeBank(std::exchange(bankId_, id), true);

    return true;
}

bool Core::releaseUnusedBanks() noexcept {
    const auto front = synth_.front();
    bool any = false;
    while (front->takeUnusedBank() != nullptr) {
        any = true;
    }
    return any;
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
    const auto front = synth_.front();
    for (std::uint8_t channel = 0; channel < 16 && chosen != 0; ++channel) {
        if (!front->playsDrums(channel)) {
            front->send(kNow, {midi::Kind::Program, channel, static_cast<std::uint8_t>(chosen - 1)});
        }
    }
}

void Core::beginBlock(std::span<float* const> channels, Frame frames) noexcept {
    channels_ = channels;
    blockStart_ = synth_.now();
    blockEnd_ = blockStart_ + frames;
}

Frame Core::frameAt(Frame offset) const noexcept {
    return std::max(blockStart_ + std::clamp<Frame>(offset, 0, blockEnd_ - blockStart_), synth_.now());
}

void Core::rewindIfSilentAt(Frame offset) noexcept {
    const Frame frame = frameAt(offset);
    renderUntil(frame);
    if (isSilent()) {
        synth_.rewind();
        blockStart_ -= frame;
        blockEnd_ -= frame;
    }
}

void Core::play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept {
    const Frame frame = frameAt(offset);
    // An event sees the reports from before its span, whatever the size of the host's blocks, so the same
    // voices are stolen as in a file. If the ring is nearly full, rendering makes room.
    renderUntil(synth_.front()->congested() ? frame : frame - frame % kSpanFrames);
    parser_.parse(midiBytes, [&](const midi::Message& message) {
        synth_.send(frame, message);
        stateChanged_ |= message.kind == midi::Kind::Controller || message.kind == midi::Kind::Program ||
                         message.kind == midi::Kind::SysEx || message.kind == midi::Kind::Reset;
    });
}

void Core::renderUntil(Frame frame) noexcept {
    for (Frame now = synth_.now(); now < frame; now = synth_.now()) {
        std::array<float*, 2 * kMostOutputs> rest{};
        std::ranges::transform(channels_, rest.begin(),
                               [&](float* start) { return start + (now - blockStart_); });
        // A span at a time, so that what a full ring held back gets its turn.
        const Frame until = std::min(frame, now - now % kSpanFrames + kSpanFrames);
        synth_.front()->service();
        synth_.render(std::span(rest).first(channels_.size()), static_cast<int>(until - now));
    }
}

}  // namespace tutti::plugin
