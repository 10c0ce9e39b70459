#include "engine/profiler/profiler.h"
#include "base/os/system.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "engine/profiler/generated_notes.h"
#include "tests/profiler/rig.h"
#include "tests/support/near.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

using doctest::Approx;
using engine::GeneratedNotes;
using engine::Profile;
using engine::Profiler;
using midi::Kind;

constexpr auto kNeverWaits = [] { return false; };

double rmsOf(const std::vector<float>& samples) {
    return std::sqrt(std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0) /
                     static_cast<double>(samples.size()));
}

TEST_CASE("every value falls in the bucket whose bounds hold it, which is at most a sixteenth wide") {
    for (std::int64_t value = 0; value < std::int64_t{1} << 38; value += 1 + value / 37) {
        const int bucket = ProbeCounter::bucketOf(value);
        REQUIRE(ProbeCounter::leastIn(bucket) <= value);
        REQUIRE(value < ProbeCounter::leastIn(bucket + 1));
        REQUIRE(ProbeCounter::leastIn(bucket + 1) - ProbeCounter::leastIn(bucket) <= 1 + value / 16);
    }
    CHECK(ProbeCounter::bucketOf(INT64_MAX) == ProbeCounter::kBuckets - 1);
}

TEST_CASE("the estimate fills the time that the effects leave") {
    Profile profile;
    CHECK_FALSE(profile.maxVoices());
    const auto load = [&](Probe probe) -> double& { return profile.probes[static_cast<int>(probe)].load; };
    load(Probe::Write) = 14;
    load(Probe::Reverb) = 4.5;
    load(Probe::Chorus) = 2.5;
    load(Probe::OneVoice) = 0.5;
    CHECK(profile.maxVoices() == 186);
    CHECK(profile.voicesLoad() == 7);
    profile.threads = 2;
    CHECK(profile.maxVoices() == 372);
}

TEST_CASE("voices that threads share count with the time of each thread" * doctest::skip(!kProfiler)) {
    const auto board = std::make_unique<ProbeBoard>();
    board->start(0);
    board->beginWrite();
    // As if two tasks of 8 s had taken 10 s to share out and finish.
    constexpr std::int64_t kSecond = 1'000'000'000;
    const std::int64_t now = board->begin();
    board->endTask(now - 8 * kSecond);
    board->endTask(now - 8 * kSecond);
    board->endSharing(now - 10 * kSecond);
    for (const Probe probe : {Probe::AllVoices, Probe::Write}) {
        board->end(probe, now - 10 * kSecond);
    }
    board->endWrite(100, 100, 4);
    const Profile profile = engine::readProfile(*board, 1);
    CHECK(profile[Probe::AllVoices].load == Near{10, 0.9});
    CHECK(profile[Probe::OneVoice].load == Near{4, 0.5});
}

TEST_CASE("the estimate counts on no more threads than there are cores" * doctest::skip(!kProfiler)) {
    for (const int threads : {1, 2, 16}) {
        ProfilerRig rig({"synth.cpu-cores=" + std::to_string(threads)});
        Profiler profiler(rig.synth);
        profiler.start(0);
        rig.render(1);
        CHECK(profiler.result().value_or(Profile{.threads = 0}).threads ==
              std::min(threads, os::availableCores()));
    }
}

TEST_CASE("a build without probes says so" * doctest::skip(kProfiler)) {
    ProfilerRig rig;
    CHECK_THROWS_WITH(Profiler{rig.synth}, doctest::Contains("-Dprofiler=false"));
}

TEST_CASE("minimum, mean, 99th percentile and maximum of known values" * doctest::skip(!kProfiler)) {
    const auto board = std::make_unique<ProbeBoard>();
    board->start(1);
    board->beginWrite();
    for (int lifetime = 1; lifetime <= 999; ++lifetime) {
        board->endVoice(0, 0, lifetime);
    }
    board->endVoice(0, 0, 500500);
    board->endWrite(1, 1, 0);
    REQUIRE(board->status() == ProbeBoard::Status::Ready);
    const Profile profile = engine::readProfile(*board, 1e6);
    CHECK(profile[Probe::Release].count == 1000);
    CHECK(profile[Probe::Release].least == 1);
    CHECK(profile[Probe::Release].mean == 1000);
    CHECK(profile[Probe::Release].p99 == Approx(990).epsilon(0.04));
    CHECK(profile[Probe::Release].most == 500500);
    CHECK(profile[Probe::Note].count == 0);
}

TEST_CASE("a render call from before a restart does not end the new measurement" *
          doctest::skip(!kProfiler)) {
    const auto board = std::make_unique<ProbeBoard>();
    board->start(64);
    board->beginWrite();
    board->stop();
    board->start(64);
    board->endWrite(64, 64, 0);
    CHECK(board->status() == ProbeBoard::Status::Start);
    board->beginWrite();
    board->endWrite(32, 96, 0);
    CHECK(board->status() == ProbeBoard::Status::Ready);
    CHECK(board->frames() == 32);
}

TEST_CASE("a measurement covers its frames, and each part lies within the whole" *
          doctest::skip(!kProfiler)) {
    ProfilerRig rig;
    const GeneratedNotes notes(rig.synth, {.notes = 40}, kNeverWaits);
    Profiler profiler(rig.synth);
    rig.render(3);
    CHECK_FALSE(profiler.result());
    profiler.start(2560);
    rig.render(9);
    CHECK_FALSE(profiler.result());
    rig.render(5);
    REQUIRE(profiler.result());

    const Profile profile = *profiler.result();
    CHECK(profile.frames == 2560);
    CHECK(profile.voices() == 40);
    for (int index = 0; index < static_cast<int>(Probe::Note); ++index) {
        const engine::ProbeFigures& probe = profile.probes[index];
        CAPTURE(index);
        CHECK(probe.count == 10);
        CHECK(std::ranges::is_sorted(std::array{probe.least, probe.mean, probe.most}));
        CHECK(std::ranges::is_sorted(std::array{probe.least, probe.p99, probe.most}));
        CHECK(probe.load > 0);
    }
    CHECK(profile.totalLoad() == Approx(100 * profile[Probe::Write].mean / (256e6 / 44100)));
    CHECK(profile.totalLoad() > profile[Probe::Block].load);
    CHECK(profile[Probe::Block].load > profile[Probe::AllVoices].load + profile.effectsLoad());
    CHECK(profile[Probe::AllVoices].load > profile[Probe::Clear].load);
    CHECK(40 * profile[Probe::OneVoice].load == Approx(profile[Probe::AllVoices].load));

    profiler.start(0);
    CHECK_FALSE(profiler.result());
    rig.render(2);
    CHECK(profiler.result().value_or(Profile{})[Probe::Write].count == 1);
}

TEST_CASE("lifetimes run to the note-off and to the end of the release" * doctest::skip(!kProfiler)) {
    ProfilerRig rig;
    Profiler profiler(rig.synth);
    profiler.start(44100);
    rig.synth.send(1000, {Kind::NoteOn, 0, 69, 127});
    rig.synth.send(1000 + 22050, {Kind::NoteOff, 0, 69});
    rig.render(173);
    REQUIRE(profiler.result());
    const Profile profile = *profiler.result();
    CHECK(profile[Probe::Note].count == 1);
    CHECK(profile[Probe::Note].mean == Approx(500e3).epsilon(0.004));
    CHECK(profile[Probe::Release].mean > 550e3);
    CHECK(profile[Probe::Release].mean < 620e3);
}

TEST_CASE("measuring changes no sample, and the load is readable without it" * doctest::skip(!kProfiler)) {
    ProfilerRig measured;
    ProfilerRig idle;
    Profiler profiler(measured.synth);
    profiler.start(2000);
    measured.synth.send(0, {Kind::NoteOn, 0, 60, 100});
    idle.synth.send(0, {Kind::NoteOn, 0, 60, 100});
    CHECK(measured.render(20) == idle.render(20));
    CHECK(idle.synth.monitor().load() > 0);
}

TEST_CASE("each synthesizer has one profiler at a time" * doctest::skip(!kProfiler)) {
    ProfilerRig one;
    ProfilerRig other;
    {
        const Profiler first(one.synth);
        CHECK_THROWS_WITH(Profiler{one.synth}, "another measurement is running");
        CHECK_NOTHROW(Profiler{other.synth});
    }
    CHECK_NOTHROW(Profiler{one.synth});
}

TEST_CASE("rivals start and abandon measurements while another thread renders" * doctest::skip(!kProfiler)) {
    ProfilerRig rig({"synth.cpu-cores=2"});
    const GeneratedNotes notes(rig.synth, {.notes = 200}, kNeverWaits);
    const std::jthread audio = rig.renderInBackground();
    const auto rival = [&] {
        for (int done = 0; done < 10; std::this_thread::yield()) {
            try {
                Profiler profiler(rig.synth);
                profiler.start(100000);
                std::this_thread::yield();
                profiler.start(1024);
                CHECK(waitUntil([&] { return profiler.result().has_value(); }));
                const Profile profile = profiler.result().value_or(Profile{});
                CHECK(profile.frames == 256 * profile[Probe::Write].count);
                CHECK(profile.frames <= 1024 + 256);
                ++done;
            } catch (const engine::ProfilerError&) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
        }
    };
    const std::jthread other(rival);
    rival();
}

TEST_CASE("many generated notes are no louder than one, and leave the user's channels alone") {
    const auto levelOf = [](int count) {
        ProfilerRig rig;
        rig.synth.send(0, {Kind::Controller, 0, 7, 33});
        rig.synth.editModes([](auto& modes) { modes.removeAllGroups(); });
        double level = 0;
        {
            const GeneratedNotes notes(rig.synth, {.notes = count}, kNeverWaits);
            CHECK(notes.voices() == count);
            level = rmsOf(rig.render(40));
        }
        rig.render(20);
        CHECK(rig.synth.activeVoices() == 0);
        CHECK(rig.synth.channel(0).controllers[7] == 33);
        CHECK(rig.synth.channel(255).controllers[64] == 0);
        CHECK_FALSE(rig.synth.modes().isEnabled(255));
        return level;
    };
    CHECK(levelOf(60) == Approx(levelOf(1)).scale(0).epsilon(0.3));
}

TEST_CASE("more notes can be generated than there are keys and channels") {
    ProfilerRig rig({"synth.polyphony=15000"});
    const GeneratedNotes notes(rig.synth, {.notes = 15000}, [&] { return !rig.render(1).empty(); });
    CHECK(notes.voices() == 15000);
    rig.render(1);
    CHECK(rig.synth.audioHalf().voices.activeVoices() == 15000);
}

}  // namespace
}  // namespace tutti::test
