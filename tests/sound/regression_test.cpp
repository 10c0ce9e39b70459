// Holds the sound to its baselines, through `tutti test` and `tutti compare`. See docs/testing.md.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "engine/files/audio_file_writer.h"
#include "tests/sound/program.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {
namespace {

using enum banks::Gen;

constexpr int kBaselineRate = 22050;
constexpr const char* kCommonOptions =
    "test --quiet --font bank.sf2 --rate 22050 --gain 1 --velocity 110 --duration 0.3 --repetitions 1 "
    "--buffer-size 100 --set synth.reverb.active=0 --set synth.chorus.active=0 --target out.raw";
constexpr const char* kTolerance = "--threshold=-80";

struct SoundCase {
    const char* name;
    const char* options;
    /// A small change to what the case is about, which the comparison must notice.
    const char* mutation;
};

constexpr SoundCase kSoundCases[] = {
    {"filter", "--program 1 --note 48", "--cc 74=65"},
    {"envelopes", "--program 2 --hold-fraction 0.6", "--cc 72=65"},
    {"lfos", "--program 3", "--cc 76=65"},
    {"legato", "--program 2 --cc 68=127 --hold-fraction 0.6 --second-offset 0.4 --second-hold 0.4",
     "--cc 68=0"},
    {"portamento", "--cc 65=127 --cc 5=30 --scale-step 7 --hold-fraction 0.3 --second-offset 0.25",
     "--cc 5=31"},
    {"reverb", "--set synth.reverb.active=1 --cc 91=127 --hold-fraction 0.1",
     "--set synth.reverb.room-size=0.21"},
    {"chorus", "--set synth.chorus.active=1 --cc 93=127", "--set synth.chorus.depth=8.1"},
    {"bank-swap", "--swap-font other.sf2 --swap-offset 0.3 --second-offset 0.4", "--swap-offset 0.5"},
    {"sinc", "--set synth.interpolation=sinc --note 55 --scale-step 29 --repetitions 2 --duration 0.1",
     "--set synth.interpolation=four-point"},
};

/// Four periods of 441 Hz with every `stride`th harmonic up to the twentieth.
SampleSpec harmonics(int stride) {
    SampleSpec sample{.frames = std::vector<float>(400)};
    for (int frame = 0; frame < 400; ++frame) {
        for (int harmonic = 1; harmonic <= 20; harmonic += stride) {
            sample.frames[frame] +=
                static_cast<float>(0.4 * std::sin(2 * std::numbers::pi * harmonic * frame / 100) / harmonic);
        }
    }
    return sample;
}

void writeRegressionBanks(const TempFolder& folder) {
    const std::vector<GeneratorSpec> programs[] = {
        {},
        {{Cutoff, 6000},
         {Resonance, 120},
         {ModEnvToCutoff, 4800},
         {ModEnvAttack, -4800},
         {ModEnvDecay, -3000},
         {ModEnvSustain, 800}},
        {{VolEnvDelay, -8000},
         {VolEnvAttack, -6000},
         {VolEnvHold, -7000},
         {VolEnvDecay, -1200},
         {VolEnvSustain, 120},
         {VolEnvRelease, -3000},
         {ModEnvToPitch, 100},
         {ModEnvDecay, -4000},
         {ModEnvSustain, 1000}},
        {{VibLfoToPitch, 50},
         {VibLfoDelay, -5000},
         {ModLfoFrequency, 600},
         {ModLfoToVolume, 40},
         {ModLfoToCutoff, 1200},
         {Cutoff, 9000},
         {Pan, 200}},
    };
    BankSpec bank{.presets = {}, .instruments = {}, .samples = {harmonics(1)}};
    for (std::vector<GeneratorSpec> generators : programs) {
        const int number = static_cast<int>(bank.presets.size());
        generators.push_back(kLooping);
        bank.presets.push_back({.program = number, .zones = {{.target = number}}});
        bank.instruments.push_back({.zones = {{.generators = generators}}});
    }
    folder.write("bank.sf2", bank.bytes());
    folder.write("other.sf2", oneZoneBank({}, {}, harmonics(2)).bytes());
}

std::string baselineOf(const SoundCase& sound) {
    return fmt::format("{}/{}.flac", TUTTI_BASELINES, sound.name);
}

void playCase(const TempFolder& folder, const SoundCase& sound, const std::string& more) {
    const Finished played = runTuttiIn(folder, fmt::format("{} {} {}", kCommonOptions, sound.options, more));
    REQUIRE_MESSAGE(played.exitCode == 0, played.errors);
}

Finished compareWithBaseline(const TempFolder& folder, const SoundCase& sound, const std::string& more) {
    playCase(folder, sound, more);
    return runTuttiIn(folder, "compare", {kTolerance, baselineOf(sound), "out.raw"});
}

TEST_CASE("the sound is that of the baselines, on every instruction set") {
    const TempFolder folder;
    writeRegressionBanks(folder);
    for (const SoundCase& sound : kSoundCases) {
        for (const audio::Target target : audio::supportedTargets()) {
            const std::string setting = target == audio::Target::Scalar
                                            ? "synth.scheme=scalar"
                                            : fmt::format("synth.instruction-set={}", nameOf(target));
            const Finished compared = compareWithBaseline(folder, sound, "--set " + setting);
            INFO(std::string(sound.name), " with ", setting, "\n", compared.output, compared.errors,
                 "If the change is meant, run `ninja -C build baselines`.");
            CHECK(compared.exitCode == 0);
        }
    }
}

TEST_CASE("each baseline notices a small change to what it is about") {
    const TempFolder folder;
    writeRegressionBanks(folder);
    for (const SoundCase& sound : kSoundCases) {
        INFO(std::string(sound.name));
        CHECK(compareWithBaseline(folder, sound, sound.mutation).exitCode == 1);
    }
}

TEST_CASE("rewrite the baselines" * doctest::skip()) {
    const TempFolder folder;
    writeRegressionBanks(folder);
    for (const SoundCase& sound : kSoundCases) {
        playCase(folder, sound, "--set synth.scheme=scalar");
        const Sound played = readRawSound(folder / "out.raw");
        engine::AudioFileWriter writer(baselineOf(sound),
                                       {.type = engine::FileType::Flac,
                                        .sample = engine::SampleFormat::S24,
                                        .sampleRate = kBaselineRate},
                                       audio::Target::Scalar);
        writer.write(played.left.data(), played.right.data(), static_cast<int>(played.left.size()));
        writer.commit();
        CHECK(runTuttiIn(folder, "compare --threshold=-110", {baselineOf(sound), "out.raw"}).exitCode == 0);
    }
}

}  // namespace
}  // namespace tutti::test
