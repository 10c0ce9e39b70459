// A bank of any format: opened, loaded, and played on its first presets.
#include "banks/riff.h"
#include "tests/fuzz/rig.h"
#include "tests/support/dls_builder.h"
#include "tests/support/sound_file.h"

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
    send(Kind::NoteOff, 60, 0);
    rig.synth().releaseAll(rig.synth().now());
    rig.render(64);
}

bool runBank(Input input, const std::string& name) {
    std::shared_ptr<const banks::Bank> bank;
    try {
        bank = banks::Bank::fromMemory(std::as_bytes(input), name);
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

/// Holds the files that an SFZ may name.
const TempFolder& sfzFolder() {
    [[maybe_unused]] static const bool kFilled = [] {
        writeSoundFile(scratchFolder() / "a.wav",
                       {.sound = {44100, sineFrames(441, 400), sineFrames(882, 400)}, .loop = {{100, 300}}});
        scratchFolder().write("part", "<region> sample=a.wav tune=$T");
        return true;
    }();
    return scratchFolder();
}

/// Without a slash, plain or backward, no name leads out of the folder.
bool runInFolder(Input input, const char* name) {
    std::vector<std::uint8_t> bytes(input.begin(), input.end());
    if (const std::string_view head = textOf(input);
        !banks::hasRiffForm(head, "sfbk") && !banks::hasRiffForm(head, "DLS ")) {
        std::ranges::replace_if(bytes, [](std::uint8_t byte) { return byte == '/' || byte == '\\'; }, ' ');
    }
    return runBank(bytes, sfzFolder() / name);
}

std::vector<Bytes> dlsSeeds() {
    const std::vector<Connection> connections{
        {0, 0, 0x207, 100}, {1, 0x81, 3, 50}, {2, 0, 1, -480, 0x8400}, {5, 0, 0x500, 600}, {3, 0, 3, 12800}};
    const std::vector<float> frames = sineFrames(441, 200);
    const DlsRegion conditional{
        .keyGroup = 1,
        .wave = 1,
        .playback = DlsPlayback{.loopLength = 100},
        .connections = connections,
        .condition = fieldsOf(2, {0x11}) + fieldsOf(4, {0xF14599E5, 0, 0, 0}) + fieldsOf(2, {0x10, 1, 0, 8})};
    return {DlsSpec{.level = 1,
                    .instruments = {{.connections = connections}},
                    .waves = {{frames, DlsWave::kUnsigned8}}}
                .bytes(),
            DlsSpec{.instruments = {{.regions = {{}, conditional}}, {0x80000000}},
                    .waves = {{frames}, {frames, DlsWave::kALaw}}}
                .bytes()};
}

std::vector<Bytes> sfzSeeds() {
    return {bytesOf("#define $T 5\n<control> set_cc1=9 label_cc1=x <global> cutoff=500 fil_type=hpf_2p "
                    "resonance_oncc1=9 fileg_depth=99 pitcheg_depth=9 pitcheg_attack=1\n"
                    "amplfo_depth=3 fillfo_depth=99 fillfo_fade=1 eq1_gain=3 eq1_bwcc1=1 width=50 "
                    "pan_random=1 xfin_hicc1=20 amp_velcurve_9=0.5 bend_up=99\n#include \"part\""),
            bytesOf("<group> sample=*saw group=1 off_by=2 off_time=0.1 off_shape=-2 polyphony=2 "
                    "note_polyphony=1 sw_default=0 <region> sw_last=0 count=2 seq_length=2\n"
                    "<region> trigger=release rt_decay=3 lorand=0.1 offset_oncc135=9 loop_end=99 <region> "
                    "key=-1 on_locc1=1 group=2 sync_beats=1 delay=0.001\n"
                    "<region> volume_oncc1=6 volume_curvecc1=7 lobpm=9 <curve> v000=1 v064=0")};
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

const Target kBankTarget{"bank", [](Input input) { return runInFolder(input, "input"); }, bankSeeds};
const Target kDlsTarget{"dls", kBankTarget.run, dlsSeeds};
const Target kSfzTarget{"sfz", [](Input input) { return runInFolder(input, "input.sfz"); }, sfzSeeds};

}  // namespace tutti::test::fuzz
