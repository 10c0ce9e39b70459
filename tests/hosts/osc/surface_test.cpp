#include "hosts/osc/control/surface.h"

#include <doctest/doctest.h>

#include <cmath>
#include <utility>

#include "hosts/osc/control/surface_commands.h"
#include "hosts/shell/shell.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"

namespace tutti::osc {
namespace {

using namespace std::chrono_literals;
using doctest::Approx;
using doctest::Contains;
using engine::Param;

const Control kGainControl = Control::of(Param::Gain);
const Control kDampControl = Control::of(Param::ReverbDamp);
constexpr const char* kVersionOneFile = TUTTI_SOURCE_DIR "/tests/hosts/osc/bindings-v1.txt";

struct SurfaceRig {
    void turn(std::uint8_t channel, std::uint8_t controller, std::uint8_t position) {
        synth.send(kNow, midi::Event::of(midi::Kind::Controller, channel, controller, position));
        surface.settle();
    }

    engine::Synth synth;
    ControlSurface surface{synth, {.sweepPause = 1h}};
};

TEST_CASE("a sweep is one step, also beside another, and a pause ends it") {
    History history;
    History::Clock::time_point time;
    for (int step = 0; step < 1000; ++step) {
        history.record({kGainControl, 1.0 * step, step + 1.0}, time += 400ms);
        history.record({kDampControl, -1.0 * step, -step - 1.0}, time += 400ms);
    }
    CHECK(history.undoable() == 2);
    history.record({kGainControl, 1000, 5}, time + History::kSweepPause);
    CHECK(history.undo()->after == 1000);
    CHECK(history.undo()->control == kDampControl);
    CHECK(history.undo()->after == 0);
    CHECK_FALSE(history.undo());
    CHECK(history.redo()->after == 1000);

    history.record({kGainControl, 1000, 7}, time);
    CHECK_FALSE(history.redo());
    CHECK(history.undoable() == 2);
    history.record({kGainControl, 7, 1000}, time);
    CHECK(history.undoable() == 1);
}

TEST_CASE("the history forgets its oldest steps") {
    History history(0s);
    for (int step = 0; step < 300; ++step) {
        history.record({kGainControl, 1.0 * step, step + 1.0}, {});
    }
    double value = 0;
    while (const std::optional<Change> change = history.undo()) {
        value = change->after;
    }
    CHECK(value == 300 - History::kMaxSteps);
}

TEST_CASE_FIXTURE(SurfaceRig,
                  "undo takes back settings from any source, and strips set through the surface") {
    const Control pan = Control::named("channel3.pan");
    synth.set(Param::Gain, "0.7");
    surface.set(pan, 500);
    turn(4, 7, 20);
    CHECK(synth.channel(3).controllers[10] == 127);
    CHECK(surface.undo()->control == pan);
    CHECK(synth.channel(3).controllers[10] == 64);
    CHECK(surface.undo()->control == kGainControl);
    CHECK(synth.get(Param::Gain) == 0.2);
    CHECK_FALSE(surface.undo());
    CHECK(surface.redo());
    CHECK(synth.get(Param::Gain) == 0.7);
    CHECK(surface.steps() == std::pair<std::size_t, std::size_t>(1, 1));
}

TEST_CASE_FIXTURE(SurfaceRig, "the next knob is learnt, follows the scale, and its sweep is one step") {
    surface.learn(Binding::to(Control::named("/synth/chorus/speed")));
    for (const std::uint8_t noKnob : {0, 32, 99, 101, 121, 123}) {
        turn(2, noKnob, 0);
    }
    surface.set(Control::named("channel2.volume"), 3);
    CHECK(surface.bindings().empty());

    for (std::uint8_t position = 0; position < 128; ++position) {
        turn(2, 20, position);
        CHECK(synth.get(Param::ChorusSpeed) == Approx(0.1 * std::pow(50, position / 127.0)));
    }
    turn(3, 20, 0);
    turn(2, 21, 0);
    CHECK(synth.get(Param::ChorusSpeed) == 5);
    surface.undo();
    CHECK(synth.get(Param::ChorusSpeed) == 0.3);

    SUBCASE("without being asked to settle") {
        synth.send(kNow, {midi::Kind::Controller, 2, 20, 127});
        CHECK(test::waitUntil([&] { return synth.get(Param::ChorusSpeed) == 5; }));
    }
    SUBCASE("and learning takes a knob from its old parameter, and a parameter from its old knob") {
        for (const std::uint8_t knob : {20, 22}) {
            surface.learn(Binding::to(kDampControl, 0.75, 0.25));
            turn(2, knob, 127);
            REQUIRE(surface.bindings().size() == 1);
            CHECK(surface.bindings()[0] == Binding{kDampControl, 0.75, 0.25, 2, knob});
        }
        CHECK(synth.get(Param::ReverbDamp) == 0.25);
    }
}

TEST_CASE_FIXTURE(SurfaceRig, "a knob reaches both ends of every control") {
    for (const Control& control : Control::all(1)) {
        CAPTURE(control.name());
        const Binding binding = Binding::to(Control::named(control.name()));
        surface.learn(binding);
        turn(0, 7, 127);
        const engine::Parameter& range = control.parameter();
        CHECK(surface.get(control) ==
              Approx(control == Control::of(Param::Polyphony) ? 1024 : range.maximum));
        turn(0, 7, 0);
        CHECK(surface.get(control) == range.minimum);
    }
}

TEST_CASE_FIXTURE(SurfaceRig, "a song's controllers are not learnt and move no binding") {
    surface.replaceBindings(std::array{Binding{kGainControl, 0, 1, 0, 20}});
    surface.learn(Binding::to(kDampControl));
    {
        synth.transport().add(
            midi::Song::fromMemory(test::SongBuilder().controller(20, 99).endAt(1).bytes(), "song"));
        synth.transport().play(0);
        synth.transport().feedStretch(100);
        REQUIRE(synth.channel(0).controllers[20] == 99);
    }
    surface.settle();
    CHECK(surface.awaited());
    CHECK(synth.get(Param::Gain) == 0.2);
}

TEST_CASE("a file of version 1 is read, however it was saved, and written again as it was") {
    const std::vector<Binding> expected{{Control::of(Param::ReverbLevel), 0, 1, 0, 74},
                                        {Control::of(Param::ChorusSpeed), 5, 0.1, 0, 74},
                                        {kGainControl, 0, 0.8, 2, 20},
                                        {{Control::Kind::Mute, 9}, 0, 1, 15, 21}};
    CHECK(readBindings(kVersionOneFile) == expected);

    const test::TempFolder folder;
    const std::string original = test::readFile(kVersionOneFile);
    std::string windows = "\xEF\xBB\xBF\r\n";
    std::string wide = "\xFF\xFE";
    for (const char c : original) {
        windows += c == '\n' ? " \r\n\r\n" : c == ' ' ? "\t" : std::string(1, c);
        wide += {c, '\0'};
    }
    CHECK(readBindings(folder.write("wide", wide)) == expected);
    CHECK(readBindings(folder.write("windows", windows)) == expected);
    writeBindings(folder / "windows", expected);
    CHECK(test::readFile(folder / "windows") == original);
}

TEST_CASE("a faulty file of bindings is refused with its line, and no other file is overwritten") {
    const test::TempFolder folder;
    const std::pair<std::string, const char*> faults[] = {
        {"0 20", "CHANNEL CONTROLLER PARAMETER"},
        {"256 20 synth.gain", "256 is not a channel"},
        {"0 1.5 synth.gain", "1.5 is not a controller"},
        {"0 20 synth.gian", "'synth.gian' is not a parameter"},
        {"0 20 channel256.pan", "is not a parameter"},
        {"0 20 synth.sample-rate", "cannot be changed while running"},
        {"0 20 synth.gain 0 0,5", "'0,5' is not a number"},
        {"0 20 synth.gain 0 11", "from 0 to 10"},
        {"0 20 channel0.pan", "already bound"},
    };
    for (const auto& [line, cause] : faults) {
        const auto path = folder.write("knobs", "tutti-bindings 1\n0 1 channel0.pan\n" + line);
        CHECK_THROWS_WITH(readBindings(path), Contains("knobs:3: "));
        CHECK_THROWS_WITH(readBindings(path), Contains(cause));
    }
    CHECK_THROWS_WITH(readBindings(folder.write("empty", "")), Contains("empty: not a file of bindings"));
    CHECK_THROWS_WITH(readBindings(folder.write("newer", "tutti-bindings 2\n")), Contains("version 2"));
    for (const char* contents : {"tutti-bindings 2\n", "a letter\n"}) {
        CHECK_THROWS_WITH(writeBindings(folder.write("other", contents), {}), Contains("it exists"));
        CHECK(test::readFile(folder / "other") == contents);
    }
}

TEST_CASE_FIXTURE(SurfaceRig, "the shell learns, lists, saves, loads and undoes") {
    struct Transcript : shell::Session {
        void deliver(shell::Stream /*stream*/, std::string_view more) override { text += more; }
        bool await(Until /*event*/, shell::Milliseconds /*time*/) override { return false; }
        bool mayNameFiles() const override { return local; }
        std::string text;
        bool local = true;
    } session;
    shell::Shell shell(synth);
    addSurfaceCommands(shell, surface);
    const auto run = [&](const std::string& line) {
        shell.execute(session, line);
        return std::exchange(session.text, {});
    };
    const test::TempFolder folder;
    const std::string file = folder / "knobs";

    CHECK(run("undo") == "undo: nothing to undo\n");
    CHECK(run("learn synth.gain 0 1") == "Move a controller to bind it to synth.gain\n");
    CHECK(run("bindings") == "waiting for a controller: synth.gain\n");
    turn(1, 20, 127);
    CHECK(run("undo") == "synth.gain is 0.2\n");
    CHECK(run("redo") == "synth.gain is 1\n");
    CHECK(run("bindings_save " + file).empty());
    CHECK(run("unbind synth.gain").empty());
    CHECK(run("unbind synth.gain") == "unbind: synth.gain has no binding\n");
    run("learn channel0.solo");
    run("learn off");
    CHECK(run("bindings") == "no bindings\n");
    CHECK(run("bindings_load " + file).empty());
    CHECK(run("bindings_load " + file + "-missing").find("knobs-missing") != std::string::npos);
    CHECK(run("bindings") == "channel 1 controller 20: synth.gain from 0 to 1\n");
    CHECK(shell.complete("learn channel15.v") == std::vector<std::string>{"channel15.volume"});

    session.local = false;
    CHECK(run("bindings_save " + file + "2").find("own machine") != std::string::npos);
    CHECK_FALSE(std::filesystem::exists(file + "2"));
}

}  // namespace
}  // namespace tutti::osc
