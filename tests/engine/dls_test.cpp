#include <doctest/doctest.h>

#include "tests/engine/offline.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

using banks::Gen;

SongBuilder oneNote(int key = 69, int velocity = 127) {
    return SongBuilder().note(key, 0.6, velocity).endAt(1);
}

Sound playDls(const DlsSpec& spec, const SongBuilder& song = oneNote()) {
    engine::RenderJob job = jobFor(song);
    job.banks = {{banks::Bank::fromMemory(spec.bytes(), "bank.dls")}};
    CHECK(job.banks[0].bank->warnings().empty());
    return render(job);
}

DlsSpec withConnections(const std::vector<Connection>& connections, int level = 2) {
    return {level, {{.connections = connections}}};
}

TEST_CASE("a DLS wave of each coding plays and loops as the same sample in an SF2") {
    const Sound expected = render(oneNote());
    for (const int level : {1, 2}) {
        for (const auto& [coding, error] : {std::pair{DlsWave::kSigned16, 1e-4},
                                            {DlsWave::kFloat, 1e-4},
                                            {DlsWave::kUnsigned8, 0.004},
                                            {DlsWave::kALaw, 0.012}}) {
            CAPTURE(coding);
            CHECK(largestDifference(playDls({.level = level, .waves = {{.coding = coding}}}), expected) <
                  error);
        }
    }
}

TEST_CASE("each DLS connection does what the generator of its name does") {
    struct Case {
        std::vector<Connection> connections;
        std::vector<GeneratorSpec> generators;
    };
    const Case cases[] = {
        {{{0, 0, 0x20B, -4000},
          {0, 0, 0x206, -3600},
          {0, 0, 0x20C, -4800},
          {0, 0, 0x207, 0},
          {0, 0, 0x20A, 800},
          {0, 0, 0x209, -1200}},
         {{Gen::VolEnvDelay, -4000},
          {Gen::VolEnvAttack, -3600},
          {Gen::VolEnvHold, -4800},
          {Gen::VolEnvDecay, 0},
          {Gen::VolEnvSustain, 200},
          {Gen::VolEnvRelease, -1200}}},
        {{{0, 0, 3, 250}, {0, 0, 4, -300}, {0, 0, 1, -60}, {3, 0, 3, 6400}},
         {{Gen::FineTune, 250}, {Gen::Pan, -300}, {Gen::Attenuation, 150}, {Gen::ScaleTuning, 50}}},
        {{{0, 0, 0x500, 6900}, {0, 0, 0x501, 100}, {1, 0, 0x500, 1200}, {1, 0, 1, 30}, {1, 0, 3, 40}},
         {{Gen::Cutoff, 6900},
          {Gen::Resonance, 100},
          {Gen::ModLfoToCutoff, 1200},
          {Gen::ModLfoToVolume, 30},
          {Gen::ModLfoToPitch, 40},
          {Gen::ModLfoFrequency, -851},
          {Gen::ModLfoDelay, -7973}}},
        {{{1, 0, 3, 80}, {0, 0, 0x104, 100}, {0, 0, 0x105, -3000}},
         {{Gen::ModLfoToPitch, 80}, {Gen::ModLfoFrequency, 100}, {Gen::ModLfoDelay, -3000}}},
        {{{0, 0, 0x80, 300}, {0, 0, 0x81, 700}}, {{Gen::ChorusSend, 300}, {Gen::ReverbSend, 700}}},
        // The attacks' curves differ, so it ends while the volume's delay still runs.
        {{{5, 0, 0x500, -3000},
          {0, 0, 0x500, 9000},
          {0, 0, 0x30F, -4000},
          {0, 0, 0x30A, -12000},
          {0, 0, 0x30B, 0},
          {0, 0, 0x30E, 0},
          {0, 0, 0x20B, -3000}},
         {{Gen::ModEnvToCutoff, -3000},
          {Gen::Cutoff, 9000},
          {Gen::ModEnvDelay, -4000},
          {Gen::ModEnvDecay, 0},
          {Gen::ModEnvSustain, 1000},
          {Gen::VolEnvDelay, -3000}}},
        {{{9, 0, 3, 80}, {0, 0, 0x114, 100}, {0, 0, 0x115, -3000}},
         {{Gen::VibLfoToPitch, 80}, {Gen::VibLfoFrequency, 100}, {Gen::VibLfoDelay, -3000}}},
        {{{5, 0, 0x500, -3000},
          {0, 0, 0x500, 9000},
          {0, 0, 0x310, -3000},
          {0, 0, 0x30B, -1000},
          {0, 0, 0x30E, 250},
          {0, 0, 0x209, 0},
          {0, 0, 0x30D, 0}},
         {{Gen::ModEnvToCutoff, -3000},

          {Gen::VolEnvRelease, 0},
          {Gen::Cutoff, 9000},
          {Gen::ModEnvHold, -3000},
          {Gen::ModEnvDecay, -1000},
          {Gen::ModEnvSustain, 750},
          {Gen::ModEnvRelease, 0}}},
    };
    for (const Case& each : cases) {
        CAPTURE(&each - cases);
        const auto withEffects = [](const Bytes& bank) {
            engine::RenderJob job = jobFor(oneNote(75));
            job.settings.assign("synth.reverb.active=1");
            job.settings.assign("synth.chorus.active=1");
            job.banks = {{banks::Bank::fromMemory(bank, "bank")}};
            job.excerpt.duration = 1.5;
            return render(job);
        };
        const Sound expected = withEffects(oneZoneBank(each.generators).bytes());
        for (const DlsSpec& spec :
             {withConnections(each.connections),
              DlsSpec{.instruments = {{.regions = {{.connections = each.connections}}}}}}) {
            CHECK(largestDifference(withEffects(spec.bytes()), expected) < 1e-3);
        }
    }
}

TEST_CASE("DLS connections follow velocity, keys and controllers, and replace the defaults") {
    const auto softer = [](const DlsSpec& spec) {
        return playDls(spec, oneNote(69, 64)).level(0.1, 0.5) - playDls(spec).level(0.1, 0.5);
    };
    CHECK(softer({}) == Near{-11.9, 0.1});
    CHECK(softer(withConnections({{2, 0, 1, -480, 0x8400}})) == Near{-5.95, 0.1});
    CHECK(softer(withConnections({{2, 0, 1, -480, 1}}, 1)) == Near{-5.95, 0.1});
    CHECK(softer(withConnections({{2, 0, 1, 0, 0x8400}})) == Near{0, 0.01});

    const DlsSpec wheel = withConnections({{5, 0x81, 3, 700}, {9, 0x81, 3, 0}});
    CHECK(centsBetween(441, playDls(withConnections({{0x81, 0, 3, 700}, {9, 0x81, 3, 0}}),
                                    oneNote().at(0).controller(1, 127))
                                .pitch(0.1, 0.5)) == Near{700, 1});
    CHECK(centsBetween(441, playDls(wheel, oneNote().at(0).controller(1, 127)).pitch(0.1, 0.5)) ==
          Near{700, 1});

    // The decay of 4 s is halved on key 64, and the modulation envelope attacks in a straight line.
    const Sound decaying =
        playDls(withConnections({{0, 0, 0x207, 2400}, {0, 0, 0x20A, 0}, {3, 0, 0x207, -2400}}), oneNote(64));
    CHECK(decaying.level(0.1, 0.15) - decaying.level(0.35, 0.4) == Near{12, 0.3});
    CHECK(
        centsBetween(441, playDls(withConnections({{0, 0, 0x30A, 0}, {5, 0, 3, 1200}})).pitch(0.23, 0.27)) ==
        Near{300, 20});
}

TEST_CASE("a DLS region has its own ranges, wave, tuning, level, loop and key group") {
    const DlsSpec spec{
        .instruments = {{.regions = {{.keys = {0, 69}, .velocities = {0, 99}, .keyGroup = 1},
                                     {.keys = {0, 69}, .velocities = {100, 127}, .wave = 1},
                                     {.keys = {70, 70}, .keyGroup = 1, .playback = DlsPlayback{58, 50, -60}},
                                     {.keys = {71, 71}, .playback = DlsPlayback{.loopLength = 0}},
                                     {.keys = {72, 72},
                                      .playback = DlsPlayback{.leavesLoop = true},
                                      .connections = {{0, 0, 0x209, 3600}}}}}},
        .waves = {{}, {.frames = sineFrames(882)}}};
    CHECK(playDls(spec, oneNote(69, 99)).pitch(0.2, 0.5) == Near{441, 0.1});
    CHECK(playDls(spec).pitch(0.2, 0.5) == Near{882, 0.1});
    CHECK(centsBetween(441, playDls(spec, oneNote(70)).pitch(0.2, 0.5)) == Near{1250, 1});
    CHECK(playDls(spec, oneNote(70)).level(0.2, 0.5) == Near{playDls(spec).level(0.2, 0.5) - 6, 0.1});
    CHECK(playDls(spec, oneNote(71)).level(0.2, 0.5) < -150);
    CHECK(playDls(spec, oneNote(72)).level(0.5, 0.6) > -20);
    CHECK(playDls(spec, oneNote(72)).level(0.8, 1) < -150);
    CHECK(playDls(spec, SongBuilder().note(69, 1, 99).at(0.1).note(70, 0.01).endAt(1)).level(0.6, 1) < -150);
}

TEST_CASE("DLS instruments have the numbers that songs ask for") {
    const DlsSpec spec{.instruments = {{0x80000000, 8}, {0x0300, 5}, {0x7902, 6}, {0x7800, 9}, {0x0004, 7}}};
    const auto bank = banks::Bank::fromMemory(spec.bytes(), "bank.dls");
    for (const auto& [number, program] : {std::pair{128, 8}, {3, 5}, {2, 6}, {128, 9}, {4, 7}}) {
        CHECK(bank->find(number, program) != nullptr);
    }
}

TEST_CASE("conditional chunks choose for a synthesizer of level 2") {
    const auto constant = [](int value) { return fieldsOf(2, {0x10}) + fieldsOf(4, {value}); };
    const auto query = [](int operation, std::int64_t id) {
        return fieldsOf(2, {operation}) + fieldsOf(4, {id, 0, 0, 0});
    };
    const auto sounds = [](const std::string& condition) {
        return playDls({.instruments = {{.regions = {{.condition = condition}}}}}).level(0.1, 0.5) > -100;
    };
    CHECK(sounds(query(0x11, 0xF14599E5)));
    CHECK(!sounds(query(0x11, 0xF14599E5) + fieldsOf(2, {0x0F})));
    CHECK(!sounds(query(0x11, 0x178F2F24)));
    CHECK(sounds(query(0x12, 0x178F2F24)));
    CHECK(!sounds(query(0x12, 12345)));
    CHECK(sounds(constant(2) + constant(7) + fieldsOf(2, {5}) + constant(5) + fieldsOf(2, {0x0E})));
    CHECK(!sounds(constant(1) + fieldsOf(2, {4})));
}

TEST_CASE("a DLS bank plays from inside an RMI or an XMF file") {
    const Bytes bank = DlsSpec{.waves = {{.frames = sineFrames(882)}}}.bytes();
    for (const Bytes& file :
         {oneNote().rmi(bank), xmfOf({bank, oneNote().bytes()}), xmfOf({oneNote().bytes(), bank}, true)}) {
        engine::RenderJob job = jobFor(oneNote());
        job.songs = {midi::Song::fromMemory(file, "song")};
        CHECK(job.songs[0]->warnings().empty());
        CHECK(render(job).pitch(0.1, 0.5) == Near{882, 0.1});
    }
    CHECK_THROWS_WITH(midi::Song::fromMemory(xmfOf({bank}), "a.mxmf"),
                      "a.mxmf: the XMF file holds no MIDI data");
}

TEST_CASE("a faulty DLS bank plays what it can, and one that is cut off is refused") {
    const DlsSpec spec{
        .instruments = {{.connections = {{4, 0, 0x500, 100}}, .regions = {{}, {.wave = 1}, {.wave = 7}}}, {}},
        .waves = {{}, {.frames = {}}}};
    Bytes bytes = spec.bytes();
    const auto bank = banks::Bank::fromMemory(bytes, "a.dls");
    CHECK(bank->presets().size() == 1);
    CHECK(bank->presets()[0].regions.size() == 1);
    CHECK(bank->warnings().size() == 4);
    bytes.resize(100);
    CHECK_THROWS_WITH(banks::Bank::fromMemory(bytes, "a.dls"),
                      "a.dls: the DLS bank has no wvpl list; it may be cut off");
}

}  // namespace
}  // namespace tutti::test
