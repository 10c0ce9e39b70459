#include "midi/front/controls.h"

#include <utility>

#include "midi/front/parameter_numbers.h"
#include "midi/front/program_selection.h"

namespace tutti::midi {

void Controls::controller(Frame frame, int channel, int number, float position) noexcept {
    const auto value = static_cast<int>(position);
    Channel& state = channels_[channel];
    // An SFZ may have made a knob of any controller. A mode message still counts if it has the usual 0.
    const bool isKnob = state.detail() != nullptr && state.detail()->usedControllers[number];
    const bool isNews = !state.sent[number] || state.controllers[number] != position;
    state.sent[number] = true;
    if (number >= cc::kAllSoundOff && (!isKnob || value == 0)) {
        modeMessage(frame, channel, number, value);
    } else if (isParameterController(number)) {
        parameter(frame, channel, number, value);
    } else {
        plainController(frame, channel, number, position);
    }
    if (isNews && (isKnob || (number < cc::kAllSoundOff && !isParameterController(number)))) {
        refresh(frame, channel, static_cast<banks::Input>(number));
    }
}

void Controls::plainController(Frame frame, int channel, int number, float position) noexcept {
    const auto value = static_cast<int>(position);
    Channel& state = channels_[channel];
    const float before = std::exchange(state.controllers[number], position);
    switch (number) {
    case cc::kBankMsb:
        state.program.msbReceived = true;
        [[fallthrough]];
    case cc::kBankLsb:
        readBankControllers(state);
        break;
    case cc::kPortamentoTime:
        state.portamentoMsbReceived = true;
        break;
    case cc::kPortamentoTimeLsb:
        state.portamentoLsbReceived = true;
        break;
    case cc::kPortamentoControl:
        state.glideSource = value;
        break;
    case cc::kVelocityPrefix:
        state.velocityFraction = position / 128;
        break;
    case cc::kPan:
        state.values[Part::kRandomPan] = 0;
        break;
    case cc::kSostenuto:
        if (before < cc::kCentre) {
            state.sostenutoLimit = voices_.nextNote();
        }
        notes_.followPedals(frame, channel);
        break;
    case cc::kSustain:
        followHalfPedal(frame, channel);
        notes_.followPedals(frame, channel);
        break;
    case cc::kBreath:
        if ((before == 0) != (position == 0)) {
            notes_.followBreath(frame, channel);
        }
        break;
    default:
        break;
    }
}

void Controls::followHalfPedal(Frame frame, int channel) noexcept {
    /// Up to here a pedal is at rest.
    constexpr float kSlack = 16;
    Channel& state = channels_[channel];
    // Once it is down it keeps the last value, which for a pedal that is only a switch is 0.
    const float lift =
        halfPedal_ ? std::max(state.controllers[cc::kSustain] - kSlack, 0.0F) / (cc::kCentre - kSlack) : 0;
    if (!state.isDown(cc::kSustain) && std::exchange(state.halfPedal, lift) != lift) {
        voices_.refresh(frame, channel);
    }
}

void Controls::refresh(Frame frame, int channel, banks::Input input) noexcept {
    channels_[channel].hasMatrix() ? voices_.refresh(frame, channel) : voices_.refresh(frame, channel, input);
}

void Controls::keyPressure(Frame frame, int channel, int key, float value) noexcept {
    if (std::exchange(channels_[channel].keyPressure[key], value) != value) {
        channels_[channel].hasMatrix() ? voices_.refresh(frame, channel)
                                       : voices_.refreshKeyPressure(frame, channel, key);
    }
}

void Controls::channelPressure(Frame frame, int channel, float value) noexcept {
    if (std::exchange(channels_[channel].pressure, value) != value) {
        refresh(frame, channel, banks::Input::ChannelPressure);
    }
}

void Controls::pitchBend(Frame frame, int channel, float value) noexcept {
    if (std::exchange(channels_[channel].bend, value) != value) {
        refresh(frame, channel, banks::Input::PitchWheel);
    }
}

void Controls::reset(Frame frame, int channel, BankSelect style) noexcept {
    voices_.orphan(frame, channel);
    notes_.dropWaiting(channel);
    modes_.forgetMessages(channel);
    Channel& state = channels_[channel];
    state = {};
    state.source = static_cast<std::uint8_t>(channel);
    state.tuning = {.tunings = startsTuned_ ? &tunings_ : nullptr, .chosen = false};
    state.program.style = style;
    state.program.rhythmPart =
        channel % kPortChannels == kDrumChannel && channel / kPortChannels < drumPorts_;
    readBankControllers(state);
    changeProgram(state, 0, banks_);
}

void Controls::setDrumPorts(int count) noexcept {
    for (int port = std::min(count, drumPorts_); port < std::max(count, drumPorts_); ++port) {
        setRhythmPart(channels_[port * kPortChannels + kDrumChannel], port < count, banks_);
    }
    drumPorts_ = count;
}

void Controls::startUntuned() noexcept {
    startsTuned_ = false;
    for (Channel& channel : channels_) {
        channel.tuning.tunings = channel.tuning.chosen ? channel.tuning.tunings : nullptr;
    }
}

void Controls::parameter(Frame frame, int channel, int number, int value) noexcept {
    const ParameterEffect effect = receiveParameterController(channels_[channel], number, value, tunings_);
    if (effect == ParameterEffect::Sound) {
        voices_.refresh(frame, channel);
    } else if (effect == ParameterEffect::Tuning) {
        voices_.retune(frame, channel);
    }
}

void Controls::modeMessage(Frame frame, int channel, int number, int value) noexcept {
    Channel& state = channels_[channel];
    state.controllers[number] = static_cast<float>(value);
    switch (number) {
    case cc::kAllSoundOff:
        state.forgetKeys();
        notes_.dropWaiting(channel);
        voices_.silence(frame, channel);
        break;
    case cc::kResetControllers:
        state.resetControllers();
        notes_.followPedals(frame, channel);
        voices_.refresh(frame, channel);
        break;
    case cc::kLocalControl:
        break;
    case cc::kAllNotesOff:
        notes_.allOff(frame, channel);
        break;
    default: {
        const ChannelGroup ended = modes_.receive(channel, number, value);
        for (int member = ended.first; member < ended.first + ended.count; ++member) {
            notes_.allOff(frame, member);
        }
    }
    }
}

}  // namespace tutti::midi
