#include "engine/synth/verbose_log.h"

#include <doctest/doctest.h>

#include <cstdio>

#include "tests/profiler/rig.h"

namespace tutti::test {
namespace {

std::string verboseLogOf(audio::Pace pace, const std::function<void(ProfilerRig&)>& play) {
    const TempFolder folder;
    std::FILE* file = std::fopen((folder / "log").c_str(), "w");
    {
        const std::unique_ptr<engine::Listener> log = engine::makeVerboseLog(44100, pace, file);
        ProfilerRig rig;
        rig.synth.addListener(*log);
        play(rig);
        rig.synth.removeListener(*log);
    }
    std::fclose(file);
    return readFile(folder / "log");
}

TEST_CASE("the verbose log names events and voices with their times") {
    const std::string log = verboseLogOf(audio::Pace::Live, [](ProfilerRig& rig) {
        rig.synth.send(441, {midi::Kind::NoteOn, 2, 60, 100});
        rig.synth.send(4410, {midi::Kind::NoteOn, 2, 60, 0});
        rig.render(60);
    });
    CHECK(log.starts_with("tutti: wall "));
    CHECK(log.find("audio 0.010000 chan 2 noteon key 60 velocity 100\n") != std::string::npos);
    CHECK(log.find("audio 0.100000 chan 2 noteoff key 60\n") != std::string::npos);
    CHECK(mentions(log, " ends key 60"));
    CHECK(log.find(" starts key 60 sample \"Sample\"\n") < log.find(" ends key 60"));
    CHECK(std::ranges::count(log, '\n') == 4);
}

TEST_CASE("offline the verbose log loses no line") {
    const std::string log = verboseLogOf(audio::Pace::Offline, [](ProfilerRig& rig) {
        for (int event = 0; event < 20000; ++event) {
            rig.synth.send(0, {midi::Kind::Controller, 0, 3, 1});
        }
    });
    CHECK(std::ranges::count(log, '\n') == 20000);
}

}  // namespace
}  // namespace tutti::test
