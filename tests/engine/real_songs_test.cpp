// What real songs and banks hold beyond the specifications: loop points, leftovers, escapes, and other
// codecs.
#include <doctest/doctest.h>
#include <sndfile.h>

#include "tests/engine/offline.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

using banks::Gen;

/// The key that sounds in each fifth of a second, or 0.
std::vector<int> keysIn(const Sound& sound) {
    std::vector<int> keys;
    for (int step = 0; step < std::lround(sound.seconds() * 5); ++step) {
        const double from = 0.2 * step + 0.04;
        keys.push_back(sound.level(from, from + 0.12) < -70
                           ? 0
                           : 69 + std::lround(centsBetween(441, sound.pitch(from, from + 0.12)) / 100));
    }
    return keys;
}

using Keys = std::vector<int>;

/// Keys 60 to 63, a fifth of a second each.
SongBuilder fourNotes() {
    SongBuilder song;
    for (int step = 0; step < 4; ++step) {
        song.at(0.2 * step).note(60 + step, 0.2);
    }
    return song;
}

engine::RenderJob looped(const SongBuilder& song, int loops) {
    engine::RenderJob job = jobFor(song);
    job.excerpt.loops = loops;
    job.excerpt.tail = false;
    return job;
}

TEST_CASE("each kind of loop point makes the loop repeat, between one intro and one ending") {
    const auto played = [](const SongBuilder& song) { return keysIn(render(looped(song, 3))); };
    const Keys inner{60, 61, 62, 61, 62, 61, 62, 63};
    CHECK(played(fourNotes().at(0.2).text(6, "loopStart").at(0.6).text(6, "loopEnd")) == inner);
    CHECK(played(fourNotes().newTrack().at(0.2).text(7, "Loop Start").at(0.6).text(6, "LOOP_END")) == inner);
    CHECK(played(fourNotes().at(0.2).controller(116, 0).at(0.6).controller(117, 127)) == inner);
    CHECK(played(fourNotes().at(0.2).controller(118, 0).at(0.6).controller(119, 127)) == inner);
    CHECK(played(fourNotes().at(0.4).controller(111, 0)) == Keys{60, 61, 62, 63, 62, 63, 62, 63});
    CHECK(played(fourNotes().at(0.2).text(6, "loopEnd")) == Keys{60, 60, 60, 61, 62, 63});

    const Keys whole = played(fourNotes());
    CHECK(whole.size() == 12);
    CHECK(played(fourNotes().at(0.4).controller(110, 0).controller(111, 0)) == whole);
    CHECK(played(fourNotes().at(0.6).text(6, "loopStart").at(0.2).text(6, "loopEnd")) == whole);
    engine::RenderJob job = looped(fourNotes().at(0.4).controller(111, 0), 3);
    job.settings.assign("player.loop-points=0");
    CHECK(keysIn(render(job)) == whole);
}

TEST_CASE("a loop sounds as if it had been written out, whatever it changes on its way") {
    const auto pass = [](SongBuilder& song, double start) {
        song.at(start)
            .note(64, 0.11)
            .at(start + 0.1)
            .controller(7, 60)
            .bend(9000)
            .controller(64, 127)
            .at(start + 0.15)
            .note(67, 0.15);
    };
    SongBuilder marked =
        SongBuilder().controller(7, 90).note(60, 0.1).at(0.1).text(6, "loopStart").at(0.4).text(6, "loopEnd");
    pass(marked, 0.1);
    SongBuilder written = SongBuilder().controller(7, 90).note(60, 0.1);
    for (const double start : {0.1, 0.4, 0.7}) {
        written.at(start).controller(7, 90).controller(64, 0).bend(8192);
        pass(written, start);
    }
    CHECK(render(looped(marked, 3)).left == render(looped(written, 1)).left);
}

TEST_CASE("a loop keeps its tempo, and can be entered by a seek before, inside or after it") {
    const SongBuilder song = fourNotes().at(0.2).text(6, "loopStart").at(0.6).text(6, "loopEnd");
    engine::RenderJob job = looped(song, 2);
    job.excerpt.start = 0.4;
    CHECK(keysIn(render(job)) == Keys{62, 61, 62, 63});
    job = looped(SongBuilder(song).at(0.8).note(64, 0.2), 2);
    job.excerpt.start = 0.8;
    CHECK(keysIn(render(job)) == Keys{64, 61, 62, 63, 64});
    CHECK(keysIn(render(looped(SongBuilder(song).at(0.4).tempo(60), 2))) ==
          Keys{60, 61, 62, 62, 61, 62, 62, 63, 63});
}

TEST_CASE("a song's overlapping notes keep their lengths, and missing note-offs leave nothing hanging") {
    CHECK(keysIn(render(looped(SongBuilder().note(60, 0.5).at(0.2).note(60, 0.6).endAt(1), 1))) ==
          Keys{60, 60, 60, 60, 0});
    SongBuilder faulty = SongBuilder().noteOn(60).at(0.2).note(60, 0.2).at(0.6).note(60, 0.2).endAt(1);
    CHECK(keysIn(render(looped(faulty, 1))) == Keys{60, 60, 0, 60, 0});
}

TEST_CASE("the tracks of an older song behind a complete one are not played") {
    Bytes bytes = SongBuilder().note(60, 0.2).bytes();
    const Bytes older = SongBuilder().note(61, 5).at(1).note(62, 5).newTrack().note(70, 1000).bytes();
    bytes.insert(bytes.end(), older.begin() + 30, older.end());
    const auto song = midi::Song::fromMemory(bytes, "a.mid");
    CHECK(song->seconds() == 0.2);
    CHECK(song->warnings() == std::vector<std::string>{"a.mid: skipped stray bytes outside the tracks"});
}

TEST_CASE("escaped bytes are played, and devices' names are ports unless the song numbers its ports") {
    const SongBuilder escaped =
        SongBuilder()
            .packet(0xF7, {0xF8, 0x90, 60, 100, 0xF2, 1, 1})
            .at(0.2)
            .packet(0xF7, {0x90, 60, 0, 62, 100, 0xF0, 0x7F, 0x7F, 4, 3, 0, 0, 0xF7, 0x90, 70});
    CHECK(keysIn(render(looped(SongBuilder(escaped).endAt(0.4), 1))) == Keys{60, 61});

    const auto channels = [](const SongBuilder& song) {
        return midi::Song::fromMemory(song.bytes(), "a.mid")->playingChannels();
    };
    SongBuilder named = SongBuilder()
                            .text(9, "A")
                            .note(60, 1)
                            .newTrack()
                            .text(9, "B")
                            .note(60, 1)
                            .newTrack()
                            .text(9, "A")
                            .channel(1)
                            .note(60, 1);
    CHECK(channels(named) == std::vector{0, 1, 16});
    CHECK(channels(named.newTrack().port(0).channel(2).note(60, 1)) == std::vector{0, 1, 2});
}

TEST_CASE("a zone with loop mode 2 waits for the release, and starts on its frame") {
    const BankSpec bank = oneZoneBank(
        {{Gen::SampleModes, 2}, {Gen::VolEnvRelease, 2400}, {Gen::StartOffset, 25}, {Gen::FineTune, 30}});
    const Sound sound = render(SongBuilder().noteOn(69).atTick(10001).noteOff(69), bank);
    CHECK(std::ranges::find_if(sound.left, [](float x) { return x != 0; }) - sound.left.begin() == 10001);
    CHECK(sound.level(0.24, 0.3) > -25);
    CHECK(sound.seconds() < 0.4);
    CHECK(render(SongBuilder().noteOn(69).at(0.1).controller(120, 0).endAt(0.3), bank).level(0, 1) < -150);
}

TEST_CASE("FLAC and Opus samples play at their pitch and level, and loop") {
    const Sound plain = render(SongBuilder().note(69, 1));
    for (const SampleSpec& sample :
         {SampleSpec{.compressed = true, .codec = SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
          // As an encoder leaves it that had to change the rate.
          SampleSpec{.frames = sineFrames(441, 24000, 0.5, 48000),
                     .loopStart = 4410,
                     .loopEnd = 13230,
                     .compressed = true,
                     .codec = SF_FORMAT_OGG | SF_FORMAT_OPUS,
                     .streamRate = 48000}}) {
        const Sound sound = render(SongBuilder().note(69, 1), oneZoneBank({}, {}, sample));
        CHECK(sound.pitch(0.5, 0.9) == Near{441, 2});
        CHECK(sound.level(0.5, 0.9) == Near{plain.level(0.5, 0.9), 0.3});
    }
}

TEST_CASE("a DMOD chunk replaces the default modulators") {
    BankSpec bank;
    bank.info = {{"DMOD", std::string("\x94\0\x34\0\x64\0\0\0\0\0", 10) + std::string(10, '\0')}};
    const Sound loud = render(SongBuilder().controller(20, 127).note(69, 0.4), bank);
    CHECK(keysIn(loud).at(1) == 70);
    CHECK(render(SongBuilder().controller(20, 127).note(69, 0.4, 10), bank).left == loud.left);
}

}  // namespace
}  // namespace tutti::test
