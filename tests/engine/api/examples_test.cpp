// Runs the programs of the README and of docs/library.md.
#include <doctest/doctest.h>

#include "tests/engine/api/reference.h"
#include "tests/support/near.h"
#include "tests/support/onsets.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

struct Examples {
    Finished run(const std::string& name, std::vector<std::string> arguments = {}) const {
        arguments.insert(arguments.begin(), TUTTI_EXAMPLES_DIR "/example-" + name);
        return runProcess(arguments, {.environment = {"XDG_DATA_HOME=" + folder.path().string()}});
    }

    TempFolder folder;
    std::string bank = folder.write("soundfonts/default.sf2", smallBank().bytes());
};

TEST_CASE_FIXTURE(Examples, "the first sound is middle C, in C and in C++") {
    const Finished inC = run("first_c");
    const Sound sound = Sound::fromInterleaved(samplesIn<float>(inC.output), 44100);
    CHECK(sound.seconds() == 1);
    CHECK(sound.pitch(0.2, 1) == Near{262.2, 0.5});
    CHECK(bool(run("first_cpp").output == inC.output));
}

TEST_CASE_FIXTURE(Examples, "the song example writes what the renderer does, and names a bad file") {
    const Finished played = run("song_c", {bank, folder.write("song.mid", busySong().bytes())});
    CHECK(played.exitCode == 0);
    const auto expected = renderedFile<std::int16_t>(busySong());
    CHECK(sameFor(samplesIn<std::int16_t>(played.output), expected) == expected.size());

    const Finished failed = run("song_c", {bank, "missing.mid"});
    CHECK(failed.exitCode == 1);
    CHECK(failed.errors.starts_with("missing.mid: "));
}

TEST_CASE_FIXTURE(Examples, "the job example writes a song in mono, with its labels") {
    const std::string song = folder.write("song.mid", SongBuilder().note(60, 0.5, 90).bytes());
    CHECK(run("job_c", {bank, song, folder.path() / "out.raw"}).exitCode == 0);
    CHECK(readFile(folder.path() / "out.notes.csv").ends_with("\n0,22050,22050,60,90,0,0,0\n"));
    CHECK(static_cast<double>(std::filesystem::file_size(folder.path() / "out.raw")) / 2 ==
          Near{22050, 2000});
    CHECK(run("job_c", {bank, "missing.mid", "out.raw"}).errors.starts_with("missing.mid: "));
}

TEST_CASE_FIXTURE(Examples, "the callback example plays on every beat") {
    BankSpec clicks = oneZoneBank({{banks::Gen::SampleModes, 0}, {banks::Gen::FixedKey, 69}});
    clicks.presets[0].bank = banks::kDrumBank;
    folder.write("soundfonts/default.sf2", clicks.bytes());
    const std::vector<float> left = samplesIn<float>(run("callback_cpp").output);
    REQUIRE(left.size() == 48000);
    const std::vector<Frame> onsets = onsetsOf(left);
    REQUIRE(onsets.size() == 5);
    for (int beat = 0; beat < 5; ++beat) {
        CHECK(onsets[beat] - onsets[0] == 10000 * beat);
    }
}

}  // namespace
}  // namespace tutti::test
