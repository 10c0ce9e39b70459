#include "tests/fuzz/rig.h"

#include <algorithm>
#include <cmath>

#include "engine/synth/driver.h"
#include "tests/support/song_builder.h"

namespace tutti::test::fuzz {

using banks::Gen;

void require(bool kept, const char* promise) {
    if (!kept) {
        throw std::logic_error(std::string("broken promise: ") + promise);
    }
}

void requirePrintable(std::string_view text) {
    require(std::ranges::none_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; }),
            "names and messages hold no control characters");
}

bool requireFinite(std::span<const float> samples) {
    float sum = 0;
    for (const float sample : samples) {
        sum += std::abs(sample);
    }
    require(std::isfinite(sum), "output is finite");
    return sum > 0;
}

std::string_view textOf(Input input) {
    return {reinterpret_cast<const char*>(input.data()), input.size()};
}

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

engine::Settings settingsFor(Input input) {
    using engine::Param;
    static const std::vector<audio::Target> kTargets = audio::supportedTargets();
    engine::Settings settings;
    settings.setNumber(Param::SampleRate, 8000);
    settings.setNumber(Param::Polyphony, 20);
    settings.setNumber(Param::CpuCores, 1);
    // Sinc and the narrow targets are many times slower under the sanitizers, so they get few turns.
    const std::size_t size = input.size();
    const std::size_t interpolation =
        size % 61 == 60 ? static_cast<std::size_t>(Interpolation::Sinc) : size % 3;
    settings.setNumber(Param::Interpolation, static_cast<double>(interpolation));
    const audio::Target target = size % 4 == 0 ? kTargets[size / 4 % kTargets.size()] : kTargets.back();
    settings.set(target == audio::Target::Scalar ? Param::Scheme : Param::InstructionSet,
                 audio::nameOf(target));
    return settings;
}

// The rings are small enough for an input to fill.
Rig::Rig(Input input) : synth_(settingsFor(input), {.polyphonyCeiling = 0, .ringSize = 512}) {}

void Rig::loadBankAndSong() {
    static const auto kSong = midi::Song::fromMemory(
        SongBuilder().division(480).note(72, 0.01).at(0.02).tempo(200).bend(0).note(48, 0.02).bytes(),
        "short.mid");
    synth_.addBank(sharedBank());
    synth_.transport().add(kSong);
}

void Rig::render(int frames) {
    std::vector<float> left(frames);
    std::vector<float> right(frames);
    const std::array channels{left.data(), right.data()};
    engine::Driver(synth_, engine::Driver::Mode::Offline).render(channels, frames);
    sounded_ |= requireFinite(left);
    sounded_ |= requireFinite(right);
}

bool Rig::finish() {
    const auto voices = [&] { return synth_.activeVoices() + synth_.audioHalf().voices.activeVoices(); };
    synth_.transport().stop();
    synth_.silence(kNow);
    for (int block = 0; block < 100 && voices() > 0; ++block) {
        render(kBlockFrames);
    }
    require(voices() == 0, "no voice outlives a silencing");
    return sounded_;
}

}  // namespace tutti::test::fuzz
