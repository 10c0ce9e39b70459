#include "hosts/shell/shell.h"

#include <doctest/doctest.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <functional>

#include "engine/profiler/profiler.h"
#include "hosts/shell/descriptor_session.h"
#include "tests/profiler/rig.h"
#include "tests/support/sound.h"

namespace tutti::test {
namespace {

using doctest::Contains;

/// Renders whenever a command waits, so that nothing depends on the machine's speed.
class ProfilingSession final : public shell::Session {
public:
    explicit ProfilingSession(const std::vector<std::string>& assignments = {}) : rig(assignments) {}

    doctest::String run(std::string_view line) {
        text_.clear();
        succeeded = shell_.execute(*this, line);
        return text_.c_str();
    }
    int count(std::string_view part) const {
        int found = 0;
        for (std::size_t at = 0; (at = text_.find(part, at)) != std::string::npos; ++at) {
            ++found;
        }
        return found;
    }
    bool mayNameFiles() const override { return local; }

    ProfilerRig rig;
    bool succeeded = false;
    bool local = true;
    /// The user presses Enter at this wait.
    int waitsUntilEnter = -1;

private:
    void deliver(shell::Stream /*stream*/, std::string_view text) override { text_ += text; }
    bool await(Until /*event*/, shell::Milliseconds /*time*/) override {
        rig.render(8);
        return waitsUntilEnter-- == 0;
    }

    shell::Shell shell_{rig.synth};
    std::string text_;
};

TEST_CASE("the profiler's arguments are remembered, and a bad line changes none") {
    ProfilingSession session;
    CHECK(session.run("profile") == " Notes:0, bank:0, prog:16, print:0, n_prof:1, dur:500 ms\n");
    session.run("prof_set_notes 5 1 2");
    session.run("prof_set_notes 7");
    session.run("prof_set_print 1");
    for (const char* line : {"prof_set_notes", "prof_set_notes 9 3", "prof_set_notes 9 0 128",
                             "prof_set_notes -1", "prof_set_print x", "prof_start 0", "prof_start 3 0"}) {
        session.run(line);
        CHECK_FALSE(session.succeeded);
    }
    CHECK(session.run("profile") == " Notes:7, bank:1, prog:2, print:1, n_prof:1, dur:500 ms\n");
}

TEST_CASE("prof_start prints a table for each measure" * doctest::skip(!kProfiler)) {
    ProfilingSession session;
    CHECK(session.run("prof_start 3 100") == Contains("not available"));
    CHECK(session.count("estimated maxVoices") == 3);
    CHECK(session.count("Code under profiling") == 0);
    CHECK(session.run("profile") == Contains("n_prof:3, dur:100 ms"));

    session.run("prof_set_print 1");
    session.run("prof_set_notes 10");
    for (int again = 0; again < 2; ++again) {
        const doctest::String text = session.run("prof_start");
        CHECK(text == Contains("Generating 10 notes, generated voices:10\n"));
        CHECK(text == Contains("Stopping 10 voices...voices stopped\n"));
        CHECK(session.count("synth_one_block:all voices |    10|") == 3);
        CHECK(session.count("not available") == 0);
        CHECK(session.rig.synth.activeVoices() == 0);
    }
}

TEST_CASE("prof_start says what stands in its way" * doctest::skip(!kProfiler)) {
    ProfilingSession session;
    session.run("prof_set_notes 300");
    SUBCASE("the polyphony") {
        CHECK(session.run("prof_start 1 50") ==
              Contains("Generating 300 notes, max polyphony reached:256, generated voices:256\n"));
        CHECK(session.count("\n     256|") == 1);
    }
    SUBCASE("a note that plays, which it measures instead") {
        session.rig.synth.send(kNow, {midi::Kind::NoteOn, 0, 60, 100});
        CHECK(session.run("prof_start") ==
              Contains("Warning: can't generate notes, please stop any playing"));
        CHECK(session.count("\n       1|") == 1);
        CHECK(session.rig.synth.activeVoices() == 1);
    }
    SUBCASE("a missing preset") {
        session.run("prof_set_notes 1 0 17");
        CHECK(session.run("prof_start") == Contains("no preset at bank:0 prog:17"));
        CHECK_FALSE(session.succeeded);
    }
    SUBCASE("another measurement") {
        const engine::Profiler other(session.rig.synth);
        CHECK(session.run("prof_start") == "prof_start: another measurement is running\n");
    }
    SUBCASE("Enter") {
        session.waitsUntilEnter = 3;
        CHECK(session.run("prof_start 100 60000") == Contains("Profiling cancelled.\nStopping 256 voices"));
        CHECK(session.count("Total=100mn:0s") == 1);
        CHECK(session.rig.synth.activeVoices() == 0);
        CHECK(session.run("prof_start 1 10") == Contains("estimated maxVoices"));
    }
}

TEST_CASE("a long measurement ends when its reader goes" * doctest::skip(!kProfiler)) {
    ProfilerRig rig;
    const std::jthread audio = rig.renderInBackground();
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    const std::jthread reader([&] {
        char first = 0;
        CHECK(read(ends[0], &first, 1) == 1);
        close(ends[0]);
    });
    std::signal(SIGPIPE, SIG_IGN);
    shell::DescriptorSession session(shell::DescriptorSession::kNoInput, ends[1], [] { return false; });
    shell::Shell(rig.synth).execute(session, "prof_start 1 3600000");
    CHECK(rig.synth.now() < 3600 * 44100);
    close(ends[1]);
}

TEST_CASE("test plays a copy of the channel, and leaves the synthesizer as it is") {
    const TempFolder folder;
    ProfilingSession session;
    engine::Synth& synth = session.rig.synth;
    synth.send(kNow, {midi::Kind::Program, 2, 16});  // a semitone up
    synth.setBendRange(2, 400);
    synth.send(kNow, {midi::Kind::PitchBend, 2, 0, 96 * 128});
    synth.send(kNow, {midi::Kind::Controller, 2, 10, 0});
    synth.send(kNow, {midi::Kind::Controller, 2, 91, 0});
    synth.send(kNow, {midi::Kind::NoteOn, 2, 40, 100});

    const std::string line = "test --channel 3 --note 69 --repetitions 1 --target " + (folder / "a").string();
    CHECK(session.run(line) == Contains("TEST::Prepare\nTEST::Launch\nTEST::Complete runtime "));
    const std::string bytes = readFile(folder / "a.raw");
    const Sound sound = Sound::fromRaw(bytes);
    CHECK(centsBetween(441, sound.pitch(0.1, 0.7)) == doctest::Approx(300).epsilon(0.01));
    CHECK(sound.level(0.1, 0.7) > sound.swapped().level(0.1, 0.7) + 30);
    CHECK(synth.activeVoices() == 1);

    session.run(line);
    CHECK(readFile(folder / "a.raw") == bytes);

    session.waitsUntilEnter = 1;
    CHECK(session.run(line + " --repetitions 3") == Contains("test: cancelled"));
    CHECK(readFile(folder / "a.raw") == bytes);
}

TEST_CASE("test refuses bad options, and files from afar") {
    ProfilingSession session;
    CHECK(session.run("test --help") == Contains("--scale-step SEMITONES"));
    CHECK(session.run("test --nope 1") == Contains("there is no option '--nope'"));
    CHECK(session.run("test --note") == Contains("too few arguments"));
    CHECK(session.run("test --note 128") == Contains("--note cannot be '128'"));
    session.local = false;
    CHECK(session.run("test --target x") == Contains("own machine"));
    CHECK(session.run("test --swap-font x") == Contains("own machine"));
}

}  // namespace
}  // namespace tutti::test
