// A bank of any format: opened, loaded, and played.
#include <sndfile.h>

#include "banks/riff.h"
#include "tests/fuzz/rig.h"
#include "tests/support/dls_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::test::fuzz {
namespace {

void playPreset(Rig& rig, int bankId, const banks::Preset& preset) {
    using midi::Kind;
    rig.synth().selectPreset(0, bankId, preset.bank, preset.program);
    rig.send(Kind::NoteOn, 0, 0, 1);
    rig.send(Kind::NoteOn, 0, 60, 100, 12);
    rig.send(Kind::NoteOn, 0, 127, 127, 15);
    rig.send(Kind::PitchBend, 0, 0, midi::kHighestBend, 70);
    rig.send(Kind::Controller, 0, 1, 127, 71);
    rig.send(Kind::KeyPressure, 0, 60, 127, 72);
    rig.send(Kind::NoteOff, 0, 60, 0, 100);
    rig.render(2 * kBlockFrames);
}

Noise runBank(Input input, std::string_view bytes, const std::string& name) {
    return unlessRefused<ReadError>([&] {
        const auto bank = banks::Bank::fromMemory(std::as_bytes(std::span(bytes)), name);
        std::ranges::for_each(bank->loadAll(1), requirePrintable);
        std::ranges::for_each(bank->warnings(), requirePrintable);
        requirePrintable(bank->title());
        for (const banks::Preset& preset : bank->presets()) {
            requirePrintable(preset.name);
        }
        if (bank->presets().empty()) {
            return Noise();
        }
        Rig& rig = Rig::forSound(input);
        const int bankId = rig.synth().addBank(bank, 0, false);
        const std::size_t count = bank->presets().size();
        for (std::size_t played = 0; played < (thorough ? count : 1); ++played) {
            playPreset(rig, bankId, bank->presets()[(input.size() + played) % count]);
        }
        return rig.finish();
    });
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
Noise runInFolder(Input input, const char* name) {
    std::string bytes(textOf(input));
    if (!banks::hasRiffForm(bytes, "sfbk") && !banks::hasRiffForm(bytes, "DLS ")) {
        std::ranges::replace_if(bytes, [](char byte) { return byte == '/' || byte == '\\'; }, ' ');
    }
    return runBank(input, bytes, sfzFolder() / name);
}

Noise runUnnamed(Input input) {
    return runInFolder(input, "input");
}

/// The sound file of an instrument with one region.
Noise runSample(Input input) {
    scratchFolder().write("sample", std::as_bytes(input));
    return runBank(input, "<region> sample=sample", scratchFolder() / "sample.sfz");
}

std::vector<Bytes> sampleSeeds() {
    const std::vector<float> tone = sineFrames(441, 100);
    std::vector<Bytes> seeds;
    for (const int format : {SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAV | SF_FORMAT_FLOAT,
                             SF_FORMAT_AIFF | SF_FORMAT_PCM_24, SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                             SF_FORMAT_OGG | SF_FORMAT_VORBIS}) {
        const std::filesystem::path path = scratchFolder() / "seed";
        writeSoundFile(
            path, {{44100, tone, seeds.size() % 2 == 0 ? tone : std::vector<float>()}, format, {{20, 80}}});
        seeds.push_back(bytesOf(readFile(path)));
    }
    return seeds;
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
    DlsRegion reckoning{.condition = fieldsOf(2, {0x10, 1, 0})};
    for (const int query : {0x178F2F24, 0x178F2F27, 0x178F2F28, 0x2A91F713}) {
        reckoning.condition += fieldsOf(2, {0x11}) + fieldsOf(4, {query, 0, 0, 0}) + fieldsOf(2, {2});
    }
    for (int operation = 1; operation <= 15; ++operation) {
        reckoning.condition += fieldsOf(2, {0x10, 3, 0, 0x10, 2, 0, operation, 9});
    }
    return {DlsSpec{.instruments = {{.regions = {{}, reckoning}}}, .waves = {{frames}}}.bytes(),
            DlsSpec{.level = 1,
                    .instruments = {{.connections = connections}},
                    .waves = {{frames, DlsWave::kUnsigned8}}}
                .bytes(),
            DlsSpec{.instruments = {{.regions = {{}, conditional}}, {0x80000000}},
                    .waves = {{frames}, {frames, DlsWave::kALaw}}}
                .bytes()};
}

std::vector<Bytes> sfzSeeds() {
    return {
        bytesOf("#define $T 5\n<control> set_cc1=9 label_cc1=x <global> cutoff=500 fil_type=hpf_2p "
                "resonance_oncc1=9 fileg_depth=99 pitcheg_depth=9 pitcheg_attack=1\n"
                "amplfo_depth=3 fillfo_depth=99 fillfo_fade=1 eq1_gain=3 eq1_bwcc1=1 width=50 "
                "pan_random=1 xfin_hicc1=20 amp_velcurve_9=0.5 bend_up=99\n#include \"part\""),
        bytesOf("<group> sample=*saw group=1 off_by=2 off_time=0.1 off_shape=-2 polyphony=2 "
                "note_polyphony=1 sw_default=0 <region> sw_last=0 count=2 seq_length=2\n"
                "<region> trigger=release rt_decay=3 lorand=0.1 offset_oncc135=9 loop_end=99 <region> "
                "key=-1 on_locc1=1 group=2 sync_beats=1 delay=0.001\n"
                "<region> volume_oncc1=6 volume_curvecc1=7 lobpm=9 <curve> v000=1 v064=0"),
        bytesOf("<control> default_path=. <master> group_volume=1 amp_keytrack=1 pitch_keytrack=50 <region> "
                "sample=*noise end=900 lokey=c-1 hikey=g9 loprog=0 hiprog=9 xfin_lovel=0 xfin_hivel=9 "
                "xfout_lokey=100 xf_velcurve=gain loop_mode=loop_sustain ampeg_vel2attack=0.01\n"
                "<region> sample=*silence sw_lokey=0 sw_hikey=9 sw_down=1 rt_dead=on note_selfmask=off "
                "polyphony_group=1 pitch_oncc1=9 pitch_stepcc1=3 cutoff_chanaft=9 lochanaft=1 "
                "direction=reverse <curve> curve_index=9 v127=1 <effect> type=x")};
}

std::vector<Bytes> sf3Seeds() {
    BankSpec shared = variedBank();
    shared.samples[0].compressed = true;
    shared.samples[1].sameDataAs = 0;
    shared.samples[1].compressed = true;
    BankSpec mixed = variedBank();
    mixed.samples[0].compressed = true;
    return {shared.bytes(), mixed.bytes()};
}

std::vector<Bytes> sf2Seeds() {
    BankSpec deep = variedBank();
    deep.bits = 24;
    deep.padded = false;
    deep.info = {{"ICMT", "odd"}};

    std::vector<GeneratorSpec> all(static_cast<std::size_t>(banks::Gen::Instrument));
    for (std::size_t number = 0; number < all.size(); ++number) {
        all[number].gen = static_cast<banks::Gen>(number);
    }
    all.insert(all.end(), {{banks::Gen::VolEnvDelay, -12000}, {banks::Gen::Cutoff, 9000}, kLooping});

    return {oneZoneBank({}, {}, shortSample()).bytes(), oneZoneBank(all, {}, shortSample()).bytes(),
            variedBank().bytes(), deep.bytes()};
}

}  // namespace

std::vector<Target> bankTargets() {
    return {{"sf2", runUnnamed, sf2Seeds},
            {"sf3", runUnnamed, sf3Seeds},
            {"dls", runUnnamed, dlsSeeds},
            {"sfz", [](Input input) { return runInFolder(input, "input.sfz"); }, sfzSeeds},
            {"sample", runSample, sampleSeeds}};
}

}  // namespace tutti::test::fuzz
