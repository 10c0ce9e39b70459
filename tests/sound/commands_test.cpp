// `tutti test`, `tutti compare` and `tutti profile`, as a user runs them.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/sound_test/sound_test.h"
#include "tests/sound/program.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {
namespace {

using doctest::Approx;

struct Workbench {
    Workbench() {
        BankSpec bank;
        bank.presets = {{.program = 0}, {.program = 16}};
        folder.write("sine.sf2", bank.bytes());
    }

    Finished run(const std::string& line) const { return runTuttiIn(folder, line); }

    /// Without effects.
    Sound play(const std::string& options) const {
        const Finished finished =
            run("test -f sine.sf2 --set synth.reverb.active=0 --set synth.chorus.active=0 --target out " +
                options);
        REQUIRE_MESSAGE(finished.exitCode == 0, finished.errors);
        return readRawSound(folder / "out.raw");
    }

    void writeRaw(std::string_view name, const std::vector<float>& samples) const {
        folder.write(name, std::as_bytes(std::span(samples)));
    }

    void checkRefuses(const std::string& line, int exitCode, std::string_view cause) const {
        const Finished finished = run(line);
        INFO(line, "\n", finished.errors);
        CHECK(finished.exitCode == exitCode);
        CHECK(mentions(finished.errors, cause));
    }

    TempFolder folder;
};

double hertzOfKey(int key) {
    return 441 * std::exp2((key - 69) / 12.0);
}

TEST_CASE_FIXTURE(Workbench, "test plays four major thirds from middle C, each held for 0.8 of a second") {
    const Sound sound = play("");
    REQUIRE(sound.left.size() == 4 * 173 * 256);
    for (int repetition = 0; repetition < 4; ++repetition) {
        const double start = repetition * 173 * 256 / 44100.0;
        CHECK(sound.pitch(start + 0.1, start + 0.7) ==
              Approx(hertzOfKey(60 + 4 * repetition)).epsilon(0.002));
        CHECK(sound.level(start + 0.78, start + 0.8) > -60);
        CHECK(sound.level(start + 0.82, start + 1) < -120);
    }
}

TEST_CASE_FIXTURE(Workbench, "test prints its markers, and the speed is the runtime for each frame") {
    const std::string output =
        run("test -f sine.sf2 --duration 0.01 --buffer-size 100 --repetitions 2").output;
    const std::string markers = "TEST::Prepare\nTEST::Launch\nTEST::Complete runtime ";
    REQUIRE(output.starts_with(markers));
    REQUIRE(output.ends_with(" ns/Sample\n"));
    const double runtime = std::stod(output.substr(markers.size()));
    CHECK(runtime > 0);
    CHECK(std::abs(std::stod(output.substr(output.find(" ns speed ") + 10)) - runtime / 1000) < 0.06);
}

TEST_CASE_FIXTURE(Workbench, "runs and repetitions give the same bytes, effects and all") {
    const std::string line =
        "test -f sine.sf2 --cc 91=127 --cc 93=127 --duration 0.2 --hold-fraction 1 "
        "--scale-step 0 --repetitions 2 --target ";
    run(line + "a.raw");
    run(line + "b.raw --set synth.cpu-cores=2");
    const std::string bytes = readFile(folder / "a.raw");
    CHECK(bytes == readFile(folder / "b.raw"));
    CHECK(bytes.starts_with(bytes.substr(bytes.size() / 2)));
    CHECK(readRawSound(folder / "a.raw").level(0, 0.2) > -60);
}

TEST_CASE("the scale turns back at both ends") {
    const auto keys = [](int note, int step) {
        const engine::SoundTest test{.note = note, .scaleStep = step};
        return std::vector{test.keyAt(0), test.keyAt(1), test.keyAt(2), test.keyAt(3)};
    };
    CHECK(keys(120, 5) == std::vector{120, 125, 124, 119});
    CHECK(keys(6, -4) == std::vector{6, 2, 2, 6});
    CHECK(keys(0, 127) == std::vector{0, 127, 0, 127});
}

TEST_CASE_FIXTURE(Workbench, "the second note overlaps, and comes from the bank that was swapped in") {
    folder.write("octave.sf2", oneZoneBank({{banks::Gen::CoarseTune, 12}}).bytes());
    const std::string options = "--repetitions 2 --scale-step 7 --second-offset 0.4 --second-hold 0.2 ";
    const Sound plain = play(options);
    CHECK(plain.tone(hertzOfKey(67), 0.2, 0.39) < -90);
    CHECK(plain.tone(hertzOfKey(67), 0.42, 0.59) > -60);
    CHECK(plain.tone(hertzOfKey(67), 0.63, 0.79) < -90);

    const Sound swapped = play(options + "--swap-font octave.sf2 --swap-offset 0.3");
    CHECK(swapped.tone(hertzOfKey(60), 0.42, 0.59) > -60);
    CHECK(swapped.tone(hertzOfKey(79), 0.42, 0.59) > -60);
    CHECK(swapped.pitch(1.1, 1.3) == Approx(hertzOfKey(67)).epsilon(0.005));
}

TEST_CASE_FIXTURE(Workbench, "test refuses what it cannot do, and keeps an earlier target") {
    folder.write("kept.raw", "earlier");
    const std::string line = "test -f sine.sf2 --target kept.raw ";
    checkRefuses(line + "--channel 0", 2, "--channel cannot be '0': it takes a whole number from 1 to 16");
    checkRefuses(line + "--duration nan", 2, "--duration cannot be");
    checkRefuses(line + "--cc 7", 2, "NUMBER=VALUE");
    checkRefuses(line + "--second-hold 0.5", 2, "needs --second-offset");
    checkRefuses(line + "--program 5", 1, "sine.sf2: there is no preset 0:5");
    checkRefuses(line + "--program 3:16", 1, "there is no preset 3:16");
    checkRefuses(line + "--swap-font missing.sf2", 1, "missing.sf2");
    checkRefuses(line + "--target nowhere/x", 1, "cannot write nowhere/x.raw");
    CHECK(readFile(folder / "kept.raw") == "earlier");
}

TEST_CASE_FIXTURE(Workbench, "compare measures the residual and finds where it begins") {
    std::vector<float> samples(20000, 0.5F);
    writeRaw("a.raw", samples);
    samples[2 * 4410 + 1] += 0.0625F;
    samples[2 * 9000] -= 0.0625F;
    writeRaw("b.raw", samples);

    const Finished different = run("compare a.raw b.raw --residual r.wav");
    CHECK(different.exitCode == 1);
    CHECK(different.output ==
          "Residual peak: 0.0625 (-24.1 dBFS), -18.1 dB relative to A\n"
          "Residual RMS:  0.000625 (-64.1 dBFS), -58.1 dB relative to A\n"
          "First difference: frame 4410 (0.100000 s), channel 2\n");
    CHECK(run("compare a.raw b.raw --threshold -18").exitCode == 0);
    CHECK(run("compare a.raw b.raw --threshold -19").exitCode == 1);

    std::ranges::transform(samples, samples.begin(), [](float sample) { return 0.5F - sample; });
    writeRaw("expected.raw", samples);
    const Finished same = run("compare r.wav expected.raw");
    CHECK(same.exitCode == 0);
    CHECK(mentions(same.output, "Identical: 10000 frames"));
    checkRefuses("compare r.wav expected.raw --rate 48000", 2,
                 "2 channels at 48000 Hz, but r.wav has 2 at 44100");
}

TEST_CASE_FIXTURE(Workbench, "compare takes the shorter file to end in silence") {
    writeRaw("empty.raw", {});
    writeRaw("short.raw", {1, 1});
    writeRaw("padded.raw", {1, 1, 0, 0});
    writeRaw("long.raw", {1, 1, 1, 0});
    const Finished padded = run("compare short.raw padded.raw");
    CHECK(padded.exitCode == 1);
    CHECK(mentions(padded.output, "A has 1 frames and B has 2"));
    CHECK(run("compare short.raw padded.raw --threshold -100").exitCode == 0);
    CHECK(run("compare short.raw long.raw --threshold -1").exitCode == 1);
    CHECK(run("compare empty.raw short.raw --threshold -1").exitCode == 1);
}

TEST_CASE_FIXTURE(Workbench, "compare tells an error from a difference") {
    writeRaw("a.raw", {0, 0, 0, 0});
    writeRaw("odd.raw", {0, 0, 0});
    writeRaw("nan.raw", {0, 0, std::numeric_limits<float>::quiet_NaN(), 0});
    folder.write("text.wav", "This is not a sound, whatever its name says.");
    checkRefuses("compare a.raw", 2, "two files");
    checkRefuses("compare a.raw missing.wav", 2, "missing.wav: No such file");
    checkRefuses("compare a.raw text.wav", 2, "text.wav: it is no known type");
    checkRefuses("compare a.raw odd.raw", 2, "odd.raw: it does not hold whole frames");
    checkRefuses("compare nan.raw nan.raw --threshold -1", 2, "nan.raw: frame 1 is not a finite number");
    checkRefuses("compare a.raw a.raw --threshold 80", 2, "such as -80");
    checkRefuses("compare a.raw a.raw --residual ./a.raw", 2, "one of the files to compare");
    CHECK(run("compare odd.raw odd.raw --raw-format s16").exitCode == 0);
}

TEST_CASE_FIXTURE(Workbench, "profile prints tables, a sweep or JSON" * doctest::skip(!kProfiler)) {
    const std::string line = "profile -f sine.sf2 --duration 0.05 --notes 300 ";
    const Finished tables = run(line + "--set synth.polyphony=100");
    CHECK(mentions(tables.errors, "Generating 300 notes, max polyphony reached:100, generated voices:100"));
    CHECK(mentions(tables.output, "synth_one_block:reverb     |   100|"));
    CHECK(mentions(tables.output, "estimated maxVoices"));

    const std::string sweep = run(line + "--period-size 64,512 --cores 1,2").output;
    CHECK(std::ranges::count(sweep, '\n') == 6);
    CHECK(mentions(sweep, "       300|    300|              512|    2|"));

    const std::string json = run(line + "--duration 0.01 --period-size 441 --check --json").output;
    CHECK(
        mentions(json, R"({"period_size": 441, "threads": 1, "frames": 441, "voices": 300, "max_voices": )"));
    CHECK(mentions(json, R"("write": {"count": 1, "voices": 300,)"));
    CHECK(mentions(json, R"("check": {"voices": )"));

    checkRefuses(line + "--notes 0", 2, "--notes cannot be 0");
    checkRefuses(line + "--period-size 64,", 2, "audio.period-size");
    checkRefuses(line + "--program 3", 1, "no preset at bank:0 prog:3");
}

TEST_CASE_FIXTURE(Workbench, "synth.verbose logs to standard error") {
    const Finished finished = run("test -f sine.sf2 --duration 0.1 --repetitions 1 --set synth.verbose=1");
    CHECK(mentions(finished.errors, "audio 0.000000 chan 0 noteon key 60 velocity 64\n"));
}

}  // namespace
}  // namespace tutti::test
