// Which regions of an SFZ start, and what ends them. Each region is told by its tuning.
#include <set>

#include "tests/engine/sfz_folder.h"

#include "tests/support/onsets.h"

namespace tutti::test {
namespace {

using Tunes = std::vector<long>;

/// In hundreds of cents, for each tenth of a second. -1 is silence.
Tunes tunesIn(const Sound& sound, int tenths) {
    Tunes tunes;
    for (int tenth = 0; tenth < tenths; ++tenth) {
        const double cents = centsIn(sound, 0.1 * tenth + 0.025, 0.1 * tenth + 0.075);
        tunes.push_back(cents == -9999 ? -1 : std::lround(cents / 100));
    }
    return tunes;
}

/// One in each tenth of a second. A negative number is a key and a velocity of 30.
SongBuilder keysInTurn(const std::vector<int>& keys, SongBuilder song = {}) {
    for (double at = 0; const int key : keys) {
        song.at(at).note(std::abs(key), 0.08, key < 0 ? 30 : 127);
        at += 0.1;
    }
    return song;
}

const std::string kFlat = "pitch_keytrack=0 ";

TEST_CASE_FIXTURE(SfzFolder, "SFZ: round robins take turns, each over its own keys") {
    const std::string text =
        kFlat +
        "<group> seq_length=3 hikey=59 <region> <region> seq_position=2 transpose=1 <region> seq_position=3 "
        "transpose=2 "
        "<group> seq_length=2 lokey=60 <region> transpose=5 <region> seq_position=2 transpose=6";
    CHECK(tunesIn(play(text, keysInTurn({50, 51, 60, 50, 50, 70, 60})), 7) == Tunes{0, 1, 5, 2, 0, 6, 5});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: chance picks one layer for each note, alike in every render") {
    const std::string text =
        "<region> hirand=0.3 <region> lorand=0.3 hirand=0.6 transpose=1 <region> lorand=0.6 transpose=2";
    const SongBuilder song = keysInTurn(std::vector(20, 69));
    const Sound sound = play(text, song);
    const Tunes tunes = tunesIn(sound, 20);
    CHECK(std::set(tunes.begin(), tunes.end()) == std::set<long>{0, 1, 2});
    CHECK(play(text, song).left == sound.left);

    const Tunes spread = tunesIn(play("<region> transpose=5 pitch_random=400", song), 20);
    CHECK(std::ranges::min(spread) == Near{2, 1});
    CHECK(std::ranges::max(spread) == Near{8, 1});
    const Sound uneven = play("<region> amp_random=12", song);
    CHECK(std::abs(uneven.level(0.03, 0.07) - uneven.level(0.13, 0.17)) > 0.1);
    const Sound plain = play("<region> sample=n.wav", song);
    CHECK(largestDifference(play("<region> sample=n.wav offset_random=999", song), plain) > 0.01);
    const Frame late = onsetsOf(play("<region> sample=n.wav delay_random=0.02", song).left).at(0);
    CHECK(late - onsetsOf(plain.left).at(0) == Near{442, 441});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: keyswitches") {
    const std::string last = kFlat +
                             "<group> lokey=60 sw_lokey=c1 sw_hikey=26 sw_default=25 <region> sw_last=24 "
                             "<region> sw_last=c#1 transpose=1";
    CHECK(tunesIn(play(last, keysInTurn({60, 24, 60, 61, 26, 60, 25, 60})), 8) ==
          Tunes{1, -1, 0, 0, -1, -1, -1, 1});
    const std::string down = kFlat + "<group> lokey=60 <region> sw_down=30 <region> sw_up=30 transpose=1";
    CHECK(tunesIn(play(down, keysInTurn({60, 60, 60}).at(0.09).note(30, 0.1)), 3) == Tunes{1, 0, 1});
    CHECK(tunesIn(play(kFlat + "<region> sw_previous=50", keysInTurn({60, 50, 60, 60})), 4) ==
          Tunes{-1, -1, 0, -1});
    const std::string borrowed =
        kFlat + "<group> sw_vel=previous <region> hivel=64 <region> lovel=65 transpose=1";
    CHECK(tunesIn(play(borrowed, keysInTurn({-60, 60, -60, 60})), 4) == Tunes{0, 0, 1, 0});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: ranges of controllers, bend, pressure, channel, program and tempo") {
    const auto sounds = [&](const std::string& range, SongBuilder song) {
        return play("<region> " + range, song.note(69, 0.5)).level(0.1, 0.4) > -100;
    };
    const auto onlyWith = [&](const std::string& range, const SongBuilder& song) {
        return sounds(range, song) && !sounds(range, {});
    };
    CHECK(onlyWith("locc20=64 hicc20=64", SongBuilder().controller(20, 64)));
    CHECK(!sounds("locc20=64 hicc20=64", SongBuilder().controller(20, 65)));
    CHECK(onlyWith("hibend=-1", SongBuilder().bend(8191)));
    CHECK(onlyWith("lochanaft=10", SongBuilder().pressure(10)));
    CHECK(onlyWith("lopolyaft=10", SongBuilder().keyPressure(69, 10)));
    CHECK(onlyWith("lochan=3 hichan=3", SongBuilder().channel(2)));
    CHECK(onlyWith("loprog=5", SongBuilder().program(5)));
    CHECK(onlyWith("hibpm=100", SongBuilder().tempo(90)));
    // At 120 beats a minute, the next even beat is a second in.
    const Sound synced = play("<region> sync_beats=2 sync_offset=0.5", SongBuilder().at(0.3).note(69, 1.5));
    CHECK(synced.level(0, 1.249) < -150);
    CHECK(synced.level(1.251, 1.26) > -30);
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: first and legato notes, and those that controllers start") {
    const std::string line =
        kFlat + "<group> group=1 off_by=1 <region> trigger=first <region> trigger=legato transpose=1";
    CHECK(tunesIn(play(line, SongBuilder().note(60, 0.11).at(0.1).note(62, 0.08).at(0.2).note(64, 0.08)),
                  3) == Tunes{0, 1, 0});
    const std::string pedal =
        "<group> lokey=-1 hikey=-1 end=3500 <region> on_locc64=64 on_hicc64=127 <region> on_locc64=0 "
        "on_hicc64=63 transpose=1";
    CHECK(tunesIn(play(pedal, keysInTurn({69}).at(0.1).controller(64, 127).at(0.3).controller(64, 0)), 5) ==
          Tunes{-1, 0, -1, 1, -1});
}

TEST_CASE_FIXTURE(SfzFolder,
                  "SFZ: releases play when the key or the pedal lets go, unless the note has died away") {
    const std::string text = "<region> amplitude=0 end=17640 <region> end=3500 trigger=";
    const SongBuilder pedalled = SongBuilder().controller(64, 127).note(69, 0.1).at(0.3).controller(64, 0);
    CHECK(tunesIn(play(text + "release", SongBuilder().note(69, 0.1)), 3) == Tunes{-1, 0, -1});
    CHECK(tunesIn(play(text + "release", pedalled), 5) == Tunes{-1, -1, -1, 0, -1});
    CHECK(tunesIn(play(text + "release_key", pedalled), 5) == Tunes{-1, 0, -1, -1, -1});
    CHECK(tunesIn(play(text + "release",
                       SongBuilder().note(69, 0.1).at(0.05).controller(66, 127).at(0.2).controller(66, 0)),
                  4) == Tunes{-1, -1, 0, -1});
    CHECK(play(text + "release", SongBuilder().note(69, 0.5)).level(0, 1) < -150);

    const auto late = [&](const char* more, int velocity) {
        return play(text + "release rt_dead=on " + more, SongBuilder().note(69, 0.5, velocity))
            .level(0.51, 0.57);
    };
    CHECK(late("rt_decay=12", 127) == Near{late("", 127) - 6, 0.05});
    CHECK(late("", 64) == Near{late("", 127) - 11.9, 0.05});
    // Nothing would end its loop.
    CHECK(play(text + "release loop_mode=loop_continuous", SongBuilder().note(69, 0.1)).level(0.3, 2) < -150);
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: a group ends another at once, in its time, or with its release") {
    const SongBuilder song = SongBuilder().note(69, 2).at(0.5).note(40, 0.1);
    const auto after = [&](const std::string& mode, double seconds) {
        const Sound sound =
            play("<region> key=40 group=7 end=-1 <region> key=69 off_by=7 ampeg_release=2 " + mode, song);
        return sound.level(0.49 + seconds, 0.51 + seconds) - sound.level(0.1, 0.4);
    };
    CHECK(after("", 0.02) < -90);
    CHECK(after("off_mode=normal", 0.25) == Near{-12, 0.2});
    CHECK(after("off_time=0.5", 0.125) == Near{-24, 0.4});
    CHECK(after("off_time=1 off_shape=-2", 0.5) ==
          Near{decibels((std::exp(-1) - std::exp(-2)) / (1 - std::exp(-2))), 0.2});
    CHECK(after("off_time=1 off_shape=-2", 1.02) < -150);
}

TEST_CASE_FIXTURE(SfzFolder,
                  "SFZ: polyphony counts a stereo sample once, and a key spares its louder notes") {
    writeSoundFile(*this / "s.wav", {{44100, sineFrames(441, 88200), sineFrames(441, 88200)}});
    const Sound chord = play("<group> sample=s.wav polyphony=2 <region> hikey=70 <region> lokey=71",
                             SongBuilder().note(57, 1).at(0.1).note(69, 1).at(0.2).note(81, 1));
    for (const Sound& side : {chord, chord.swapped()}) {
        CHECK(side.tone(220.5, 0.3, 0.9) < -90);
        CHECK(side.tone(441, 0.3, 0.9) > -20);
        CHECK(side.tone(882, 0.3, 0.9) > -20);
    }
    const auto firstSurvives = [&](const std::string& more, int velocity) {
        const SongBuilder song =
            SongBuilder().controller(64, 127).note(69, 0.05, 100).at(0.1).note(69, 0.05, velocity).endAt(1);
        return play("<region> pitch_veltrack=1270 note_polyphony=1 " + more, song)
                   .tone(441 * std::exp2(10.0 / 12), 0.3, 0.9) > -40;
    };
    CHECK(!firstSurvives("", 120));
    CHECK(firstSurvives("", 60));
    CHECK(!firstSurvives("note_selfmask=off", 60));
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: a region can ignore each pedal") {
    for (const auto& [pedal, opcode] : {std::pair{64, "sustain_sw=off"}, {66, "sostenuto_sw=off"}}) {
        const SongBuilder song = SongBuilder().note(69, 0.1).at(0.05).controller(pedal, 127).endAt(1);
        CHECK(play("<region>", song).level(0.3, 0.9) > -30);
        CHECK(play(std::string("<region> ") + opcode, song).level(0.3, 0.9) < -150);
    }
}

TEST_CASE_FIXTURE(SfzFolder,
                  "SFZ: alone it plays on every channel and program, and in a stack on its own number") {
    SongBuilder song;
    song.program(40)
        .note(69, 0.08)
        .at(0.1)
        .channel(9)
        .note(69, 0.08)
        .at(0.2)
        .channel(3)
        .bank(5)
        .program(0)
        .note(69, 0.08)
        .at(0.3)
        .channel(4)
        .note(69, 0.08);
    engine::RenderJob stacked = job("<region> transpose=3", song);
    CHECK(tunesIn(render(stacked), 4) == Tunes{3, 3, 3, 3});
    const auto general =
        banks::Bank::fromMemory(BankSpec{.presets = {{}, {.program = 40}, {.bank = 128}}}.bytes(), "gm.sf2");
    stacked.banks.insert(stacked.banks.begin(), {general});
    CHECK(tunesIn(render(stacked), 4) == Tunes{0, 0, 3, 3});
    stacked.banks[1].offset = 5;
    CHECK(tunesIn(render(stacked), 4) == Tunes{0, 0, 3, 0});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: a render reads the samples that it may play, and no others") {
    const engine::RenderJob made = job(
        "<group> sw_default=1 lokey=10 <region> sw_last=1 trigger=release <region> sw_last=2 sample=n.wav",
        SongBuilder().note(69, 0.1));
    CHECK(render(made).level(0.2, 0.5) > -30);
    CHECK(made.banks[0].bank->samples()[1].isPending());
}

}  // namespace
}  // namespace tutti::test
