// From zones and generators to the values of a voice.
#include <cmath>

#include "tests/midi/front/rig.h"

namespace tutti::test {
namespace {

/// That of CC7's first value, 100.
const double kFirstVolume = -400 * std::log10(100.0 / 127);

VoiceParams struck(const std::vector<GeneratorSpec>& generators, int key = 69, int velocity = 127) {
    return FrontRig(oneZoneBank(generators)).strike(key, velocity);
}

SampleWindow windowWith(const std::vector<GeneratorSpec>& generators, int length = 4400) {
    FrontRig rig(
        oneZoneBank(generators, {}, {.frames = sineFrames(441, length), .loopStart = 1000, .loopEnd = 4000}));
    rig.strike();
    return rig.last().sample;
}

}  // namespace

TEST_CASE("a note plays every zone that covers its key and velocity, all on its frame") {
    BankSpec bank;
    bank.instruments[0].zones = {{{keyRange(0, 59), {Gen::Pan, -500}}},
                                 {{keyRange(60, 127), velocityRange(0, 63)}},
                                 {{keyRange(60, 127), velocityRange(64, 127), {Gen::Pan, -500}}},
                                 {{keyRange(60, 127), velocityRange(64, 127), {Gen::Pan, 500}}}};
    bank.presets[0].zones = {{{keyRange(40, 80)}}};
    FrontRig rig(bank);
    rig.on(39);
    rig.on(81);
    rig.on(59);
    rig.on(60, 63);
    rig.now = 12345;
    rig.on(61, 64);
    REQUIRE(rig.sounding() == Numbers{59, 60, 61, 61});
    CHECK(rig.voices[2].params.pan == -1);
    CHECK(rig.voices[3].params.pan == 1);
    CHECK(rig.voices[2].start == 12345);
    CHECK(rig.voices[3].start == 12345);
}

TEST_CASE("pitch follows the key, the root, the tuning, and the sample's rate and correction") {
    FrontRig rig(oneZoneBank({}, {}, {.rate = 22050, .rootKey = 60, .correction = -17}));
    CHECK(rig.strike(79).pitch == Near{1900 - 1200 - 17, 0.01});
    CHECK(struck({{Gen::RootKey, 57}, {Gen::CoarseTune, -2}, {Gen::FineTune, 30}}).pitch == 1030);
}

TEST_CASE("scale tuning pivots on the root key and leaves the correction alone") {
    FrontRig rig(oneZoneBank({{Gen::ScaleTuning, 50}}, {}, {.correction = 40}));
    CHECK(rig.strike(69).pitch == 40);
    CHECK(rig.strike(81).pitch == 640);
}

TEST_CASE("stated attenuation counts two fifths, a modulator's counts in full, and the sum stops at 0") {
    CHECK(struck({{Gen::Attenuation, 150}}).attenuation == Near{kFirstVolume + 60, 0.01});
    CHECK(struck({{Gen::Attenuation, -50}}).attenuation == Near{kFirstVolume - 20, 0.01});
    CHECK(struck({{Gen::Attenuation, -500}}).attenuation == 0);
    CHECK(FrontRig(oneZoneBank({}, {{.amount = 150}})).strike().attenuation ==
          Near{kFirstVolume + 150, 0.01});
}

TEST_CASE("a preset adds to its instrument, and only the sum is held to the legal range") {
    BankSpec bank = oneZoneBank({{Gen::Pan, 900}, {Gen::Resonance, 900}, {Gen::ReverbSend, 100}});
    bank.presets[0].zones[0].generators = {{Gen::Pan, -650}, {Gen::Resonance, 200}, {Gen::ReverbSend, -300}};
    const VoiceParams params = FrontRig(bank).strike();
    CHECK(params.pan == 0.5);
    CHECK(params.resonance == 960);
    CHECK(params.sends[kReverbSend] == 0);
}

TEST_CASE("each generator reaches its own value") {
    std::vector<GeneratorSpec> generators;
    for (const int gen : {5, 6, 7, 9, 10, 11, 13, 21, 22, 23, 24, 25, 26, 27, 28, 30, 33, 34, 35, 36, 38}) {
        generators.push_back({static_cast<Gen>(gen), gen});
    }
    generators.insert(generators.end(), {{Gen::Cutoff, 8000},
                                         {Gen::ChorusSend, 125},
                                         {Gen::ReverbSend, 750},
                                         {Gen::ModEnvSustain, 250},
                                         {Gen::VolEnvSustain, 500}});
    const VoiceParams params = struck(generators);
    CHECK(params == VoiceParams{.modLfoToPitch = 5,
                                .vibLfoToPitch = 6,
                                .modEnvToPitch = 7,
                                .cutoff = 8000,
                                .resonance = 9,
                                .modLfoToCutoff = 10,
                                .modEnvToCutoff = 11,
                                .attenuation = params.attenuation,
                                .modLfoToVolume = 13,
                                .sends = {0.75, 0.125},
                                .volumeEnvelope = {33, 34, 35, 36, 0.5, 38},
                                .modEnvelope = {25, 26, 27, 28, 0.25, 30},
                                .modLfo = {21, 22},
                                .vibLfo = {23, 24}});
}

TEST_CASE("hold and decay scale with the distance from key 60") {
    const VoiceParams params = struck({{Gen::VolEnvHold, 0},
                                       {Gen::KeyToVolEnvHold, 100},
                                       {Gen::VolEnvDecay, 0},
                                       {Gen::KeyToVolEnvDecay, 50},
                                       {Gen::ModEnvHold, 0},
                                       {Gen::KeyToModEnvHold, -10},
                                       {Gen::ModEnvDecay, 0},
                                       {Gen::KeyToModEnvDecay, 1200}},
                                      72);
    CHECK(params.volumeEnvelope.hold == -1200);
    CHECK(params.volumeEnvelope.decay == -600);
    CHECK(params.modEnvelope.hold == 120);
    CHECK(params.modEnvelope.decay == -12000);
}

TEST_CASE("a fixed key and velocity replace the played ones, and the played key still ends the note") {
    FrontRig rig(oneZoneBank({{Gen::FixedKey, 81}, {Gen::FixedVelocity, 127}}));
    const VoiceParams params = rig.strike(30, 5);
    CHECK(params.pitch == 1200);
    CHECK(params.attenuation == Near{kFirstVolume, 0.01});
    CHECK(rig.sounding().empty());
}

TEST_CASE("offsets move the sample's points, and never out of it") {
    SampleWindow region = windowWith({{Gen::StartOffset, 10},
                                      {Gen::EndOffset, -20},
                                      {Gen::LoopStartOffset, 30},
                                      {Gen::LoopEndOffset, -40}});
    CHECK(Numbers{region.start, region.end, region.loopStart, region.loopEnd} ==
          Numbers{10, 4380, 1030, 3960});
    region = windowWith({{Gen::StartCoarseOffset, 1},
                         {Gen::EndCoarseOffset, -1},
                         {Gen::LoopStartCoarseOffset, 1},
                         {Gen::LoopEndCoarseOffset, 2}},
                        110000);
    CHECK(Numbers{region.start, region.end, region.loopStart, region.loopEnd} ==
          Numbers{32768, 77232, 33768, 69536});
    region = windowWith({{Gen::StartOffset, -10},
                         {Gen::EndOffset, 9000},
                         {Gen::LoopStartOffset, -9000},
                         {Gen::LoopEndCoarseOffset, 32767}});
    CHECK(Numbers{region.start, region.end, region.loopStart, region.loopEnd} == Numbers{0, 4400, 0, 4400});

    FrontRig nothingLeft(oneZoneBank({{Gen::SampleModes, 0}, {Gen::StartOffset, 5000}}));
    nothingLeft.on();
    CHECK(nothingLeft.voices.empty());
}

TEST_CASE("loop modes 1 and 3 loop, if there is a loop, and mode 2 waits for the release") {
    CHECK(windowWith({{Gen::SampleModes, 0}}).loop == LoopMode::None);
    CHECK(windowWith({{Gen::SampleModes, 1}}).loop == LoopMode::Continuous);
    CHECK(windowWith({{Gen::SampleModes, 2}}).loop == LoopMode::AfterRelease);
    CHECK(windowWith({{Gen::SampleModes, 3}}).loop == LoopMode::UntilRelease);
    CHECK(windowWith({{Gen::LoopEndOffset, -3000}}).loop == LoopMode::None);
}

TEST_CASE("a 24-bit sample brings its low bytes") {
    FrontRig rig(BankSpec{.bits = 24});
    rig.strike();
    CHECK(rig.last().sample.lowBytes != nullptr);
    CHECK(windowWith({}).lowBytes == nullptr);
}

TEST_CASE("a bank's modulators follow their inputs while a note sounds, and after its release") {
    using banks::Input;
    BankSpec bank = oneZoneBank({}, {{controllerBits(20), Gen::FineTune, 127},
                                     {sourceBits({.input = Input::KeyPressure}), Gen::Resonance, 254}});
    bank.presets[0].zones[0].modulators = {{controllerBits(20), Gen::FineTune, 254}};
    FrontRig rig(bank);
    rig.on(69);
    rig.on(81);
    rig.now = 50000;
    rig.cc(20, 10);
    CHECK(rig.voices[0].params.pitch == Near{30, 0.001});
    CHECK(rig.voices[0].updated == 50000);
    rig.send(midi::Kind::KeyPressure, 81, 50);
    CHECK(rig.voices[0].params.resonance == 0);
    CHECK(rig.voices[1].params.resonance == Near{100, 0.001});
    rig.off(69);
    rig.cc(20, 20);
    CHECK(rig.voices[0].params.pitch == Near{60, 0.001});
}

TEST_CASE("a prediction names the samples that notes would play, and starts no voice") {
    BankSpec bank{.samples = {{.name = "Low"}, {.name = "High"}}};
    bank.instruments[0].zones = {{.generators = {keyRange(0, 59)}},
                                 {.generators = {keyRange(60, 127)}, .target = 1}};
    FrontRig rig(bank);
    std::vector<std::string> names;
    rig.front.predict([&](const banks::Bank&, const banks::Sample& sample) { names.push_back(sample.name); });
    rig.on(60);
    CHECK(names == std::vector<std::string>{"High"});
    CHECK(rig.voices.empty());
}

}  // namespace tutti::test
