#include "engine/synth/channel_setup.h"

#include "midi/front/channel.h"
#include "midi/front/parameter_numbers.h"

namespace tutti::engine {
namespace {

namespace cc = midi::cc;

ChannelSetup captureChannel(const midi::Channel& channel, const midi::Channel& fresh, bool mono) {
    ChannelSetup setup{.bank = channel.program.current.number,
                       .program = channel.program.choice.program,
                       .rhythmPart = channel.program.rhythmPart,
                       .mono = mono};
    for (int number = 0; number < cc::kAllSoundOff; ++number) {
        // For these three, having been sent 0 differs from never having been sent.
        const bool sent = (number == cc::kBankMsb && channel.program.msbReceived) ||
                          (number == cc::kPortamentoTime && channel.portamentoMsbReceived) ||
                          (number == cc::kPortamentoTimeLsb && channel.portamentoLsbReceived);
        if ((sent || channel.controllers[number] != fresh.controllers[number]) &&
            ChannelSetup::keeps(number)) {
            setup.controllers[number] = channel.controllers[number];
        }
    }
    for (std::size_t rpn = 0; rpn < setup.registered.size(); ++rpn) {
        if (channel.registered[rpn] != fresh.registered[rpn]) {
            setup.registered[rpn] = channel.registered[rpn];
        }
    }
    return setup;
}

void applyChannel(midi::FrontHalf& front, int channel, const ChannelSetup& setup) {
    const auto send = [&](midi::Kind kind, int first, int second) {
        front.send(kNow, {kind, static_cast<std::uint8_t>(channel), static_cast<std::uint8_t>(first),
                          static_cast<std::uint8_t>(second)});
    };
    const auto control = [&](int number, int value) { send(midi::Kind::Controller, number, value); };
    const auto sendControllers = [&] {
        for (int number = 0; number < cc::kAllSoundOff; ++number) {
            if (setup.controllers[number]) {
                control(number, *setup.controllers[number]);
            }
        }
    };

    front.setDrums(channel, setup.rhythmPart);
    sendControllers();
    send(midi::Kind::Program, setup.program, 0);
    if (front.program(channel).bank != setup.bank) {
        // The bank controllers were waiting for the next program change, and must do so again.
        front.selectBank(channel, setup.bank);
        send(midi::Kind::Program, setup.program, 0);
        sendControllers();
    }
    for (std::size_t rpn = 0; rpn < setup.registered.size(); ++rpn) {
        if (const std::optional<int> value = setup.registered[rpn]) {
            control(cc::kRpnMsb, 0);
            control(cc::kRpnLsb, static_cast<int>(rpn));
            control(cc::kDataMsb, *value >> 7);
            control(cc::kDataLsb, *value & 127);
            control(cc::kRpnMsb, 127);
            control(cc::kRpnLsb, 127);
        }
    }
    if (setup.mono) {
        control(cc::kMono, 1);
    }
}

}  // namespace

bool ChannelSetup::keeps(int controller) noexcept {
    return controller >= 0 && controller < cc::kAllSoundOff && !midi::isParameterController(controller) &&
           controller != cc::kSustain && controller != cc::kSostenuto && controller != cc::kSoft &&
           controller != cc::kPortamentoControl;
}

PortSetup::PortSetup() noexcept {
    constexpr int kDrumChannel = 9;
    channels[kDrumChannel].bank = banks::kDrumBank;
    channels[kDrumChannel].rhythmPart = true;
}

PortSetup captureSetup(midi::FrontHalf& front) noexcept {
    const midi::Channel fresh;
    PortSetup setup;
    setup.standard = front.channel(0).program.style;
    for (int number = 0; number < midi::kPortChannels; ++number) {
        setup.channels[number] = captureChannel(front.channel(number), fresh, front.modes().isMono(number));
    }
    return setup;
}

void applySetup(midi::FrontHalf& front, const PortSetup& setup) noexcept {
    static constexpr std::uint8_t kGmOn[] = {0x7E, 0x7F, 0x09, 0x01};
    static constexpr std::uint8_t kXgOn[] = {0x43, 0x10, 0x4C, 0x00, 0x00, 0x7E, 0x00};
    front.resetChannels(kNow);
    if (setup.standard == midi::BankSelect::Gm) {
        front.send(kNow, {.kind = midi::Kind::SysEx, .sysex = kGmOn});
    } else if (setup.standard == midi::BankSelect::Xg) {
        front.send(kNow, {.kind = midi::Kind::SysEx, .sysex = kXgOn});
    }
    for (int number = 0; number < midi::kPortChannels; ++number) {
        applyChannel(front, number, setup.channels[number]);
    }
}

}  // namespace tutti::engine
