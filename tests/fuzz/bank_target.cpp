// An SF2 or SF3 file: opened, loaded, and played on its first presets.
#include "tests/fuzz/rig.h"

namespace tutti::test::fuzz {
namespace {

void playPreset(Rig& rig, int bankId, const banks::Preset& preset) {
    using midi::Kind;
    const auto send = [&](Kind kind, int number, int value) {
        rig.synth().send(rig.synth().now() + number % 16, midi::Event::of(kind, 0, number, value));
    };
    rig.synth().selectPreset(0, bankId, preset.bank, preset.program);
    send(Kind::NoteOn, 0, 1);
    send(Kind::NoteOn, 60, 100);
    send(Kind::NoteOn, 127, 127);
    rig.render(100);
    send(Kind::PitchBend, 0, 16383);
    send(Kind::Controller, 1, 127);
    send(Kind::KeyPressure, 60, 127);
    rig.render(92);
    rig.synth().releaseAll(rig.synth().now());
    rig.render(64);
}

bool runBank(Input input) {
    std::shared_ptr<const banks::Bank> bank;
    try {
        bank = banks::Bank::fromMemory(std::as_bytes(input), "input");
        std::ranges::for_each(bank->loadAll(1), requirePrintable);
    } catch (const ReadError& error) {
        requirePrintable(error.what());
        return false;
    }
    std::ranges::for_each(bank->warnings(), requirePrintable);
    requirePrintable(bank->title());

    Rig rig(input);
    const int id = rig.synth().addBank(bank);
    for (const banks::Preset& preset :
         bank->presets().first(std::min<std::size_t>(bank->presets().size(), 3))) {
        requirePrintable(preset.name);
        playPreset(rig, id, preset);
    }
    return rig.finish();
}

std::vector<Bytes> bankSeeds() {
    BankSpec deep = variedBank();
    deep.bits = 24;
    deep.padded = false;
    deep.info = {{"ICMT", "odd"}};

    BankSpec compressed = variedBank();
    compressed.samples[0].vorbis = true;
    compressed.samples[1].sameDataAs = 0;
    compressed.samples[1].vorbis = true;

    std::vector<GeneratorSpec> all(static_cast<std::size_t>(banks::Gen::Instrument));
    for (std::size_t number = 0; number < all.size(); ++number) {
        all[number].gen = static_cast<banks::Gen>(number);
    }
    all.insert(all.end(), {{banks::Gen::VolEnvDelay, -12000}, {banks::Gen::Cutoff, 9000}, kLooping});

    return {oneZoneBank({}, {}, shortSample()).bytes(), oneZoneBank(all, {}, shortSample()).bytes(),
            variedBank().bytes(), deep.bytes(), compressed.bytes()};
}

}  // namespace

const Target kBankTarget{"bank", runBank, bankSeeds};

}  // namespace tutti::test::fuzz
