#include "tests/fuzz/fixtures.h"

#include "tests/support/song_builder.h"

namespace tutti::test::fuzz {

using banks::Gen;

const TempFolder& scratchFolder() {
    static const TempFolder folder;
    return folder;
}

SampleSpec shortSample() {
    return {.frames = sineFrames(441, 100)};
}

BankSpec variedBank() {
    const ZoneSpec swept{
        .generators = {keyRange(0, 100),
                       kLooping,
                       {Gen::Cutoff, 7000},
                       {Gen::Resonance, 200},
                       {Gen::ModEnvToCutoff, 2400},
                       {Gen::ModEnvDecay, -4000},
                       {Gen::ModEnvSustain, 500},
                       {Gen::ModLfoToPitch, 50},
                       {Gen::ModLfoToVolume, 30},
                       {Gen::ModLfoFrequency, 3000},
                       {Gen::VibLfoToPitch, 20},
                       {Gen::VolEnvAttack, -9000},
                       {Gen::VolEnvRelease, -6000},
                       {Gen::KeyToVolEnvDecay, 20},
                       {Gen::ReverbSend, 300},
                       {Gen::ChorusSend, 300}},
        .modulators = {
            {.source = controllerBits(1), .amount = 100, .linkTo = 1},
            {.source = sourceBits({.input = banks::Input::Link}), .destination = Gen::Cutoff, .amount = 900},
            {.source = sourceBits({.input = banks::Input::KeyPressure, .curve = banks::Curve::Concave}),
             .destination = Gen::Pan,
             .amount = -500,
             .transform = 2}}};
    const ZoneSpec untilRelease{.generators = {velocityRange(40, 127),
                                               {Gen::SampleModes, 3},
                                               {Gen::StartOffset, 3},
                                               {Gen::EndOffset, -2},
                                               {Gen::LoopStartOffset, 10},
                                               {Gen::LoopEndOffset, -10},
                                               {Gen::ScaleTuning, 50},
                                               {Gen::CoarseTune, 12},
                                               {Gen::RootKey, 60}},
                                .target = 1};
    const ZoneSpec drum{.generators = {{Gen::ExclusiveClass, 1}, {Gen::FixedKey, 40}}, .target = 1};
    SampleSpec left = shortSample();
    SampleSpec right = shortSample();
    left.type = SampleSpec::kLeft;
    left.link = 1;
    right.type = SampleSpec::kRight;
    return {.presets = {{.global = ZoneSpec{.generators = {{Gen::FineTune, 5}},
                                            .modulators = {{.source = controllerBits(2), .amount = 100}}}},
                        {.bank = 1, .program = 1, .zones = {{}, {.target = 1}}},
                        {.bank = banks::kDrumBank, .zones = {{.target = 1}}}},
            .instruments = {{.global = ZoneSpec{.generators = {{Gen::Attenuation, 30}}},
                             .zones = {swept, untilRelease}},
                            {.zones = {drum}}},
            .samples = {left, right}};
}

const std::shared_ptr<const banks::Bank>& sharedBank() {
    static const std::shared_ptr<const banks::Bank> bank = [] {
        auto opened = banks::Bank::open(scratchFolder().write("varied.sf2", variedBank().bytes()));
        opened->loadAll(1);
        return opened;
    }();
    return bank;
}

const std::shared_ptr<const midi::Song>& shortSong() {
    static const auto song = midi::Song::fromMemory(
        SongBuilder().division(480).note(72, 0.01).at(0.02).tempo(200).bend(0).note(48, 0.02).bytes(),
        "short.mid");
    return song;
}

}  // namespace tutti::test::fuzz
