#include "engine/sound_test/channel_copy.h"

#include <array>

#include "midi/front/controllers.h"

namespace tutti::engine {
namespace {

struct ChannelCopy {
    int channel = 0;
    bool drums = false;
    int bank = 0;
    int program = 0;
    /// In the new synthesizer, or 0.
    int bankId = 0;
    std::array<int, midi::cc::kAllSoundOff> controllers{};
    int bend = 0;
    Cents bendRange = 0;
    banks::PerGenerator<float> offsets;
    std::optional<midi::Tuning> tuning;
    midi::ChannelModes modes;

    void operator()(Synth& synth) const;
};

/// Whether it acts when it is sent, so that sending its last value again would do more than restore it.
constexpr bool actsOnce(int controller) {
    using namespace midi::cc;
    return controller == kBankMsb || controller == kBankLsb || controller == kDataMsb ||
           controller == kDataLsb || controller == kPortamentoControl ||
           (controller >= kDataIncrement && controller <= kRpnMsb);
}

void ChannelCopy::operator()(Synth& synth) const {
    const auto front = synth.front();
    const auto send = [&](midi::Kind kind, int first, int second) {
        front->send(kNow, {kind, static_cast<std::uint8_t>(channel), static_cast<std::uint8_t>(first),
                           static_cast<std::uint8_t>(second)});
    };
    front->setDrums(channel, drums);
    if (!front->selectProgram(channel, bankId, bank, program)) {
        front->selectBank(channel, bank);
        send(midi::Kind::Program, program, 0);
    }
    for (int number = 0; number < std::ssize(controllers); ++number) {
        if (!actsOnce(number) && controllers[number] != front->controller(channel, number)) {
            send(midi::Kind::Controller, number, controllers[number]);
        }
    }
    front->setPitchBendRange(kNow, channel, bendRange);
    send(midi::Kind::PitchBend, bend % 128, bend / 128);
    for (std::size_t index = 0; index < banks::kGeneratorCount; ++index) {
        front->setGeneratorOffset(kNow, channel, static_cast<banks::Gen>(index), offsets.values[index]);
    }
    if (tuning) {
        *front->tunings().edit(tuning->bank, tuning->program) = *tuning;
        front->selectTuning(channel, {&front->tunings(), tuning->bank, tuning->program});
    }
    front->modes() = modes;
}

}  // namespace

SoundTestSetup setupLike(Synth& synth, int channel) {
    SoundTestSetup setup{synth.settings()};
    const auto front = synth.front();
    const midi::ProgramChoice choice = front->program(channel);
    ChannelCopy copy{.channel = channel,
                     .drums = front->playsDrums(channel),
                     .bank = choice.bank,
                     .program = choice.program,
                     .bend = front->pitchBend(channel),
                     .bendRange = front->pitchBendRange(channel),
                     .modes = front->modes()};
    for (const midi::LoadedBank& loaded : front->banks()) {
        setup.banks.push_back({loaded.bank, loaded.offset});
        copy.bankId = loaded.id == choice.bankId ? static_cast<int>(setup.banks.size()) : copy.bankId;
    }
    for (int number = 0; number < std::ssize(copy.controllers); ++number) {
        copy.controllers[number] = front->controller(channel, number);
    }
    for (std::size_t index = 0; index < banks::kGeneratorCount; ++index) {
        copy.offsets.values[index] = front->generatorOffset(channel, static_cast<banks::Gen>(index));
    }
    if (const midi::Tuning* tuning = front->tuning(channel)) {
        copy.tuning = *tuning;
    }
    setup.prepare = copy;
    return setup;
}

}  // namespace tutti::engine
