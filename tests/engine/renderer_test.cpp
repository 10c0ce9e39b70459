#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "engine/settings/default_bank.h"
#include "tests/engine/offline.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

using banks::Gen;
using engine::Param;

/// The first frame from `from` on that is not 0.
Frame onsetAfter(const Sound& sound, Frame from) {
    return std::find_if(sound.left.begin() + from, sound.left.end(), [](float x) { return x != 0; }) -
           sound.left.begin();
}

/// Chords on four channels, with bends, sends and more notes than a small polyphony holds.
SongBuilder fourChannelSong() {
    SongBuilder song;
    for (int channel = 0; channel < 4; ++channel) {
        song.channel(channel).at(0).program(16 * channel).controller(91, 90).controller(93, 70);
        for (int i = 0; i < 60; ++i) {
            song.at(0.0173 * i + 0.001 * channel)
                .note(40 + (7 * i + channel) % 45, 0.4, 60 + i)
                .bend(8192 + 50 * i);
        }
    }
    return song;
}

engine::RenderJob busyJob() {
    engine::RenderJob job = jobFor(fourChannelSong());
    job.settings = {};
    job.banks = {{banks::Bank::open(engine::defaultBankPath(job.settings))}};
    return job;
}

TEST_CASE("a released note ends early if the rest of its sample is silent") {
    std::vector<float> frames(4 * 44100);
    frames[100] = 0.5F;
    // With a release of four seconds.
    BankSpec bank{.instruments = {{.zones = {{.generators = {{banks::Gen::VolEnvRelease, 2400}}}}}}};
    const auto voicesAtTwoSeconds = [&] {
        bank.samples = {{.frames = frames}};
        engine::RenderJob job = jobFor(SongBuilder().note(69, 0.1).at(2).note(69, 0.1), bank);
        Recorder recorder;
        return engine::Renderer(job).run(recorder, [](double) {});
    };
    CHECK(voicesAtTwoSeconds() == 1);
    frames.back() = 0.5F;
    CHECK(voicesAtTwoSeconds() == 2);
}

TEST_CASE("every note of a song starts on its frame") {
    SongBuilder song;
    for (int i = 0; i < 40; ++i) {
        song.atTick(1000 + 9007 * i).note(69, 0.05);
    }
    const Sound sound = render(song);
    for (int i = 0; i < 40; ++i) {
        // The sine and the attack both begin at 0.
        CHECK(onsetAfter(sound, 9007 * i) == 1000 + 9007 * i + 1);
    }
}

TEST_CASE("a render ends when the song has ended and the sound has died away") {
    SUBCASE("silence within the song is kept, and none is added") {
        CHECK(render(SongBuilder().note(69, 0.1).endAt(2)).left.size() == 88200);
    }
    SUBCASE("a long release is played until it is inaudible") {
        const Sound sound = render(SongBuilder().note(69, 0.5), oneZoneBank({{Gen::VolEnvRelease, 2400}}));
        CHECK(sound.level(sound.seconds() - 0.02, sound.seconds()) == Near{-99, 1});
    }
    SUBCASE("a reverb tail likewise") {
        engine::RenderJob job = jobFor(SongBuilder().note(69, 0.2), oneZoneBank({{Gen::ReverbSend, 1000}}));
        job.settings.assign("synth.reverb.active=1");
        const Sound sound = render(job);
        CHECK(sound.seconds() > 0.6);
        CHECK(sound.level(sound.seconds() - 0.02, sound.seconds()) == Near{-102, 6});
    }
    SUBCASE("a note and a pedal that are never released") {
        CHECK(render(SongBuilder().controller(64, 127).noteOn(69).endAt(1)).seconds() == Near{1.01, 0.01});
    }
    SUBCASE("an empty song") {
        CHECK(render(SongBuilder()).left.empty());
    }
}

TEST_CASE("the thread count never changes a sample, even while voices are stolen") {
    for (const int polyphony : {256, 40}) {
        engine::RenderJob job = busyJob();
        job.settings.setNumber(Param::Polyphony, polyphony);
        job.settings.setNumber(Param::CpuCores, 1);
        const Sound alone = render(job);
        REQUIRE(alone.level(0, 1) > -40);
        for (const int cores : {2, 3, 8}) {
            job.settings.setNumber(Param::CpuCores, cores);
            const Sound shared = render(job);
            CHECK((shared.left == alone.left && shared.right == alone.right));
        }
    }
}

TEST_CASE("the three schemes agree") {
    engine::RenderJob job = busyJob();
    job.excerpt.duration = 1;
    const Sound parallel = render(job);
    job.settings.assign("synth.scheme=vector");
    CHECK(render(job).left == parallel.left);
    job.settings.assign("synth.scheme=scalar");
    Sound residual = render(job);
    std::ranges::transform(residual.left, parallel.left, residual.left.begin(), std::minus<>());
    CHECK(residual.level(0, 1) < parallel.level(0, 1) - 80);
}

TEST_CASE("stems add up to the mix") {
    engine::RenderJob job = busyJob();
    Sound residual = render(job);
    job.stems = true;
    CHECK(engine::Renderer(job).stemChannels() == std::vector{0, 1, 2, 3});
    for (const Sound& stem : renderOutputs(job)) {
        CHECK(stem.level(0, 1) > -50);
        residual.left.resize(stem.left.size());
        std::ranges::transform(residual.left, stem.left, residual.left.begin(), std::minus<>());
    }
    CHECK(residual.level(0, residual.seconds()) < -120);
}

TEST_CASE("more notes at once than the ring holds are all played") {
    SongBuilder song;
    for (int i = 0; i < 20000; ++i) {
        song.channel(i % 8).note(30 + i % 20, 0.05, 1);
    }
    song.channel(8).note(81, 1);
    const Sound sound = render(song);
    CHECK(sound.tone(882, 0.3, 0.9) > -13);
    CHECK(sound.strongestBesides(882, 0.3, 0.9) < -90);
    CHECK(sound.seconds() == Near{1.01, 0.01});
}

TEST_CASE("excerpts") {
    engine::RenderJob job = jobFor(SongBuilder().note(69, 1).at(0.5).bend(16383).at(1).note(81, 1));
    SUBCASE("a start chases controllers and restarts held notes") {
        job.excerpt = {.start = 0.75, .duration = 0.5};
        const Sound sound = render(job);
        CHECK(sound.left.size() == 22050);
        CHECK(centsBetween(441, sound.pitch(0.02, 0.24)) == Near{200, 0.5});
        CHECK(centsBetween(441, sound.pitch(0.28, 0.5)) == Near{1400, 0.5});
    }
    SUBCASE("a start past the end is an error") {
        job.excerpt.start = 3;
        CHECK_THROWS_WITH(render(job), doctest::Contains("song.mid: it ends at 2.0 s"));
    }
    SUBCASE("a duration past the end is filled") {
        job.excerpt.duration = 3;
        CHECK(render(job).left.size() == 3 * 44100);
    }
    SUBCASE("no tail") {
        job.excerpt.tail = false;
        CHECK(render(job).left.size() == 2 * 44100);
    }
    SUBCASE("loops with a fade") {
        job.excerpt = {.loops = 3, .fade = 1};
        const Sound sound = render(job);
        CHECK(sound.left.size() == 6 * 44100);
        CHECK(sound.pitch(4.1, 4.4) == Near{441, 0.1});
        CHECK(sound.level(5.49, 5.51) - sound.level(3.49, 3.51) == Near{-12, 0.2});
        CHECK(sound.left.back() == 0);
    }
}

TEST_CASE("a song of more than a day is refused unless allowed") {
    engine::RenderJob job = jobFor(SongBuilder().division(1).note(69, 1).endAt(25 * 3600));
    CHECK_THROWS_WITH(engine::Renderer{job}, doctest::Contains("song.mid: it would last 25 hours"));
    job.excerpt.allowLong = true;
    CHECK_NOTHROW(engine::Renderer{job});
}

TEST_CASE("songs follow each other without a gap, each with its own embedded bank") {
    const SongBuilder song = SongBuilder().note(69, 0.2).endAt(0.3);
    engine::RenderJob job = jobFor(song);
    job.songs.push_back(
        midi::Song::fromMemory(song.rmi(oneZoneBank({{Gen::CoarseTune, 12}}).bytes(), 0), "own.rmi"));
    job.songs.push_back(job.songs.front());
    const Sound sound = render(job);
    CHECK(onsetAfter(sound, 12000) == 13230 + 1);
    CHECK(sound.pitch(0.02, 0.2) == Near{441, 0.1});
    CHECK(sound.pitch(0.32, 0.5) == Near{882, 0.1});
    CHECK(sound.pitch(0.62, 0.8) == Near{441, 0.1});
}

TEST_CASE("only the samples that a song plays are read") {
    const BankSpec bank{
        .instruments = {{.zones = {{{keyRange(0, 59)}, {}, 0}, {{keyRange(60, 127)}, {}, 1}}}},
        .samples = {SampleSpec{}, SampleSpec{}}};
    const engine::RenderJob job = jobFor(SongBuilder().note(69, 0.1), bank);
    CHECK(render(job).level(0, 0.09) > -20);
    CHECK(job.banks[0].bank->samples()[0].data() == nullptr);
    CHECK(job.banks[0].bank->samples()[1].data() != nullptr);
}

TEST_CASE("what a sink throws ends the render, on any thread") {
    struct Failing final : engine::Sink {
        void write(std::span<float* const> /*channels*/, int /*frames*/) override {
            throw std::runtime_error("full");
        }
    } sink;
    engine::RenderJob job = jobFor(SongBuilder().note(69, 5));
    for (const int cores : {1, 3}) {
        job.settings.setNumber(Param::CpuCores, cores);
        CHECK_THROWS_WITH(engine::Renderer(job).run(sink, [](double) {}), "full");
    }
}

TEST_CASE("loops repeat the list of songs, as they do live") {
    engine::RenderJob job = jobFor(SongBuilder().note(69, 0.2).endAt(0.25));
    job.songs.push_back(midi::Song::fromMemory(SongBuilder().note(81, 0.2).endAt(0.25).bytes(), "high.mid"));
    job.excerpt.loops = 2;
    const Sound sound = render(job);
    for (int song = 0; song < 4; ++song) {
        CHECK(sound.pitch(0.25 * song + 0.03, 0.25 * song + 0.18) == Near{song % 2 == 0 ? 441.0 : 882.0, 2});
    }
}

}  // namespace
}  // namespace tutti::test
