#include "engine/synth/channel_state.h"

#include "midi/front/parameter_numbers.h"

namespace tutti::engine {

namespace cc = midi::cc;

namespace {

const midi::Channel kFreshChannel;

}  // namespace

void sendRegistered(midi::FrontHalf& front, int channel, int rpn, int value, midi::Origin origin) noexcept {
    const std::pair<int, int> steps[] = {{cc::kRpnMsb, 0},           {cc::kRpnLsb, rpn},
                                         {cc::kDataMsb, value >> 7}, {cc::kDataLsb, value & 127},
                                         {cc::kRpnMsb, 127},         {cc::kRpnLsb, 127}};
    for (const auto& [controller, position] : steps) {
        front.send(kNow, midi::Event::of(midi::Kind::Controller, channel, controller, position, origin));
    }
}

bool ChannelState::keeps(int controller, Scope scope) noexcept {
    return controller >= 0 && !midi::actsOnce(controller) &&
           (!cc::isPedal(controller) || scope == Scope::Whole);
}

ChannelState ChannelState::capture(midi::FrontHalf& front, int number, Scope scope) noexcept {
    const midi::Channel& channel = front.channel(number);
    ChannelState state{.bank = channel.program.current.number,
                       .program = channel.program.choice.program,
                       .rhythmPart = channel.program.rhythmPart,
                       .mono = front.modes().isMono(number),
                       .part = static_cast<const midi::Part&>(channel)};
    if (const midi::Tuning* tuning = channel.playedTuning()) {
        state.tuning = *tuning;
    }
    for (int controller = 0; controller < cc::kAllSoundOff; ++controller) {
        // For an SFZ, and for these three, having been sent the first value differs from never having been
        // sent.
        const bool sent = channel.sent[controller] ||
                          (controller == cc::kBankMsb && channel.program.msbReceived) ||
                          (controller == cc::kPortamentoTime && channel.portamentoMsbReceived) ||
                          (controller == cc::kPortamentoTimeLsb && channel.portamentoLsbReceived);
        if ((sent || channel.whole(controller) != kFreshChannel.whole(controller)) &&
            keeps(controller, scope)) {
            state.controllers[controller] = channel.whole(controller);
        }
    }
    for (std::size_t rpn = 0; rpn < state.registered.size(); ++rpn) {
        if (keepsRegistered(static_cast<int>(rpn)) &&
            channel.registered[rpn] != kFreshChannel.registered[rpn]) {
            state.registered[rpn] = channel.registered[rpn];
        }
    }
    if (scope == Scope::Whole) {
        const auto bank =
            std::ranges::find(front.banks(), channel.program.choice.bankId, &midi::LoadedBank::id);

        state.performance = {static_cast<int>(bank - front.banks().begin()) + 1, channel.bend,
                             channel.generatorOffsets};
    }
    return state;
}

void ChannelState::apply(midi::FrontHalf& front, int channel) const noexcept {
    const auto send = [&](midi::Kind kind, int number, double value = 0) {
        front.send(kNow, midi::Event::of(kind, channel, number, value, midi::Origin::Setup));
    };
    const auto control = [&](int number, int value) { send(midi::Kind::Controller, number, value); };
    const auto sendControllers = [&] {
        for (int number = 0; number < cc::kAllSoundOff; ++number) {
            if (controllers[number]) {
                control(number, *controllers[number]);
            }
        }
    };

    front.setDrums(channel, rhythmPart);
    sendControllers();
    send(midi::Kind::Program, program);
    if (front.channel(channel).program.choice.bank != bank) {
        // The bank controllers were waiting for the next program change, and must do so again.
        front.selectBank(channel, bank);
        send(midi::Kind::Program, program);
        sendControllers();
    }
    for (std::size_t rpn = 0; rpn < registered.size(); ++rpn) {
        if (const std::optional<int> value = registered[rpn]) {
            sendRegistered(front, channel, static_cast<int>(rpn), *value, midi::Origin::Setup);
        }
    }
    if (mono) {
        control(cc::kMono, 1);
    }
    if (midi::Tuning* copy = tuning ? front.tunings().edit(tuning->bank, tuning->program) : nullptr) {
        *copy = *tuning;
        const bool chosen = copy->bank != 0 || copy->program != 0 || front.channel(channel).playsDrums();
        front.selectTuning(channel, {&front.tunings(), copy->bank, copy->program, chosen});
    }
    front.restorePart(channel, part);
    if (!performance) {
        return;
    }
    if (performance->bankPlace <= std::ssize(front.banks())) {
        front.selectProgram(channel, front.banks()[performance->bankPlace - 1].id, bank, program);
    }
    send(midi::Kind::PitchBend, 0, performance->bend);
    for (std::size_t gen = 0; gen < banks::kGeneratorCount; ++gen) {
        front.setGeneratorOffset(kNow, channel, static_cast<banks::Gen>(gen),
                                 performance->generatorOffsets.values[gen]);
    }
}

PortState::PortState() noexcept {
    for (const int drums : {midi::kDrumChannel, midi::kPortChannels + midi::kDrumChannel}) {
        channels[drums].bank = banks::kDrumBank;
        channels[drums].rhythmPart = true;
    }
}

void PortState::capture(midi::FrontHalf& front) noexcept {
    standard = front.channel(0).program.style;
    for (int number = 0; number < midi::kAddressedParts; ++number) {
        channels[number] = ChannelState::capture(front, number, ChannelState::Scope::Setup);
    }
    master = front.master();
    effects = front.effects().memory();
}

void PortState::apply(midi::FrontHalf& front) const noexcept {
    front.resetChannels(kNow);
    for (int number = 0; number < midi::kAddressedParts; ++number) {
        front.setStyle(number, standard);
        channels[number].apply(front, number);
    }
    front.restoreMix(master, effects);
}

}  // namespace tutti::engine
