#include "tests/midi/front/rig.h"

#include <algorithm>
#include <stdexcept>

#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

Numbers joined(Numbers head, const Numbers& tail) {
    std::ranges::copy(tail, std::back_inserter(head));
    return head;
}

}  // namespace

BankSpec bankWith(std::initializer_list<std::pair<int, int>> presets) {
    BankSpec spec;
    spec.presets.clear();
    for (const auto& [bank, program] : presets) {
        spec.presets.push_back({.bank = bank, .program = program});
    }
    return spec;
}

FrontRig::FrontRig(const BankSpec& bank, const RigOptions& options)
    : link(slotsFor(options.polyphony), options.ringSize),
      front(link, 44100),
      collects(options.collects),
      occupants_(link.slots) {
    front.setPolyphony(0, options.polyphony);
    front.setMinNoteMs(10);
    front.setInterpolation(Interpolation::FourPoint);
    front.addBank(residentBank(bank), 0, true);
}

void FrontRig::send(midi::Kind kind, int number, double value) {
    deliver(midi::Event::of(kind, channel, number, value, midi::Origin::Cable));
}

void FrontRig::program(int msb, int lsb, int number) {
    cc(0, msb);
    cc(32, lsb);
    program(number);
}

void FrontRig::rpn(int number, int msb, std::optional<int> lsb) {
    cc(101, 0);
    cc(100, number);
    cc(6, msb);
    if (lsb) {
        cc(38, *lsb);
    }
}

void FrontRig::nrpn(int group, int number, int value) {
    cc(99, group);
    cc(98, number);
    cc(6, value);
}

void FrontRig::sysex(const Numbers& bytes) {
    const std::vector<std::uint8_t> data(bytes.begin(), bytes.end());
    deliver({.kind = midi::Kind::SysEx, .channel = static_cast<std::uint8_t>(channel & ~15), .sysex = data});
}

void FrontRig::gs(const Numbers& bytes, int device) {
    sysex(gsMessage(bytes, device));
}

void FrontRig::xg(const Numbers& bytes) {
    sysex(joined({0x43, 0x10, 0x4C}, bytes));
}

VoiceParams FrontRig::strike(int key, int velocity) {
    const std::size_t before = voices.size();
    on(key, velocity);
    REQUIRE(voices.size() > before);
    const VoiceParams params = last().params;
    off(key);
    return params;
}

void FrontRig::collect() {
    std::vector<Command> commands;
    link.commands.drain([&](const Command& command) { commands.push_back(command); });
    link.commands.retire(commands.size());
    for (const Command& command : commands) {
        const Frame frame = command.frame;
        const auto update = [&](const auto& action) -> Played& {
            Played& voice = voiceOf(action.voice);
            if (frame < voice.updated) {
                throw std::logic_error("an update comes before the voice's start or an earlier update");
            }
            voice.params = action.params;
            voice.updated = frame;
            return voice;
        };
        std::visit(Overloaded{
                       [&](const ClearEffects&) { effectsCleared = frame; },
                       [&](const SetGain& action) {
                           gain = action.gains[0];
                           rightGain = action.gains[1];
                       },
                       [&](const SetEffect& action) { effects.emplace_back(frame, action.settings); },
                       [&](const StartVoice& action) {
                           occupants_.at(action.voice.slot) = voices.size();
                           voices.push_back({action, frame, frame});
                       },
                       [&](const UpdateVoice& action) { update(action); },
                       [&](const LegatoVoice& action) {
                           Played& voice = update(action);
                           voice.glide = action.glide;
                           voice.key = action.key;
                           voice.retriggered = action.retrigger;
                       },
                       [](const ExtendVoice&) {},
                       [&](const ReleaseVoice& action) { voiceOf(action.voice).release = frame; },
                       [&](const FadeVoice& action) {
                           voiceOf(action.voice).fade = frame;
                           voiceOf(action.voice).fadeTime = action.time;
                       },
                   },
                   command.action);
    }
}

Numbers FrontRig::sounding() const {
    Numbers keys;
    for (const Played& voice : voices) {
        if (voice.release == midi::kNever && voice.fade == midi::kNever) {
            keys.push_back(voice.key);
        }
    }
    return keys;
}

Numbers FrontRig::preset() const {
    const banks::Preset* found = front.channel(channel).program.choice.preset;
    return found != nullptr ? Numbers{found->bank, found->program} : Numbers{};
}

void FrontRig::deliver(const midi::Event& event) {
    front.send(now, event);
    now += step;
    if (collects) {
        collect();
    }
}

Played& FrontRig::voiceOf(VoiceHandle handle) {
    Played& voice = voices.at(occupants_.at(handle.slot));
    if (voice.voice != handle) {
        throw std::logic_error("a command names a voice that its slot no longer holds");
    }
    return voice;
}

}  // namespace tutti::test
