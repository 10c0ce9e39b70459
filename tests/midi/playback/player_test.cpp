#include "midi/playback/player.h"

#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "base/realtime.h"
#include "tests/midi/song/reading.h"
#include "tests/support/near.h"
#include "tests/support/resident_bank.h"

namespace tutti::test {
namespace {

using midi::Player;

constexpr double kRate = 48'000;
constexpr Frame kSecond = 48'000;
constexpr Frame kHeld = -1;

/// A voice, as the commands in the ring describe it.
struct Note {
    int key;
    Frame start;
    Frame release;

    bool operator==(const Note&) const = default;
    friend std::ostream& operator<<(std::ostream& out, const Note& note) {
        return out << note.key << ": " << note.start << " to " << note.release;
    }
};
using Notes = std::vector<Note>;

/// A player on a real front half. It stands in for the audio half by emptying the ring.
struct Stage {
    Link link{slotsFor(2000), 16384};
    midi::FrontHalf front{link, kRate};
    Player player{front, kRate};
    Notes notes;
    std::map<std::uint32_t, std::size_t> noteInSlot;
    int fades = 0;

    Stage() {
        front.setPolyphony(0, 2000);
        front.setMinNoteMs(10);
        front.addBank(residentBank(), 0, true);
    }

    void add(const SongBuilder& builder) { player.add(readSong(builder.bytes())); }

    void start(const SongBuilder& builder, Frame frame = 0) {
        add(builder);
        player.play(frame);
    }

    void drain() {
        link.commands.drain([&](const Command& command) {
            if (const auto* started = std::get_if<StartVoice>(&command.action)) {
                noteInSlot[started->voice.slot] = notes.size();
                notes.push_back({started->key, command.frame, kHeld});
            } else if (const auto* released = std::get_if<ReleaseVoice>(&command.action)) {
                notes[noteInSlot.at(released->voice.slot)].release = command.frame;
            }
            fades += std::holds_alternative<FadeVoice>(command.action) ? 1 : 0;
            link.commands.retire(1);
        });
        front.service();
    }

    const Notes& runTo(Frame until) {
        while (player.feed(until) < until) {
            drain();
        }
        drain();
        return notes;
    }
};

TEST_CASE_FIXTURE(Stage, "each event falls on its nearest frame") {
    start(SongBuilder().atTick(7).noteOn(60).atTick(44100 + 6).noteOff(60).endAt(2), 1000);
    CHECK(runTo(1008).empty());
    CHECK(runTo(1009) == Notes{{60, 1008, kHeld}});
    CHECK(runTo(2 * kSecond) == Notes{{60, 1008, 1007 + kSecond}});
    CHECK_FALSE(player.finished());
    runTo(9 * kSecond);
    CHECK(player.finished());
    CHECK(player.endFrame() == 1000 + 2 * kSecond);
    CHECK(player.seconds() == 2);
}

TEST_CASE_FIXTURE(Stage, "the end of a song releases its notes and pedals, but not a keyboard's") {
    front.send(0, {midi::Kind::Controller, 1, 7, 33});
    front.send(0, {midi::Kind::NoteOn, 0, 40, 100});
    start(SongBuilder().noteOn(60).channel(1).controller(64, 127).note(61, 0.5).endAt(1));
    CHECK(runTo(2 * kSecond) == Notes{{40, 0, kHeld}, {60, 0, kSecond}, {61, 0, kSecond}});
    CHECK(front.channel(1).controllers[7] == 33);
}

TEST_CASE_FIXTURE(Stage, "songs follow without a gap, on fresh channels, and tails ring on") {
    start(SongBuilder().controller(7, 5).note(60, 1));
    add(SongBuilder().note(61, 1).newTrack().newTrack());
    int volume = 100;
    SUBCASE("by default") {}
    SUBCASE("unless the reset is off") {
        player.setResetChannels(false);
        volume = 5;
    }
    CHECK(runTo(3 * kSecond) == Notes{{60, 0, kSecond}, {61, kSecond, 2 * kSecond}});
    CHECK(player.index() == 1);
    CHECK(front.channel(0).controllers[7] == volume);
    CHECK(fades == 0);
}

TEST_CASE_FIXTURE(Stage, "loops do not drift, and go on exactly past 2^32 frames") {
    constexpr Frame kStart = (Frame{1} << 32) - kSecond;
    player.setLoops(500);
    start(SongBuilder().noteOn(60).atTick(1000).noteOff(60), kStart);
    REQUIRE(runTo(kStart + 60 * kSecond).size() == 500);
    for (int pass = 0; pass < 500; ++pass) {
        CHECK(notes[pass].start == kStart + std::llround(pass * 1000 * kRate / 44100));
    }
    CHECK(player.endFrame() == kStart + 544'218);
}

TEST_CASE_FIXTURE(Stage, "an endless loop ends only if there is nothing to repeat") {
    player.setLoops(-1);
    bool ends = true;
    SUBCASE("no song") {
        player.play(0);
    }
    SUBCASE("no events") {
        start(SongBuilder());
    }
    SUBCASE("no length") {
        start(SongBuilder().note(60, 0));
    }
    SUBCASE("one second") {
        start(SongBuilder().endAt(1));
        ends = false;
    }
    runTo(100 * kSecond);
    CHECK(player.finished() == ends);
}

TEST_CASE_FIXTURE(Stage, "pause releases notes and pedals, and play restores the pedals") {
    start(SongBuilder().controller(64, 100).note(60, 2).at(1.5).note(61, 0.1).endAt(3));
    runTo(kSecond);
    player.pause();
    CHECK(runTo(10 * kSecond) == Notes{{60, 0, kSecond}});
    CHECK(front.channel(0).controllers[64] == 0);
    CHECK(player.seconds() == 1);
    CHECK(player.tick() == 44100);

    player.play(10 * kSecond);
    CHECK(front.channel(0).controllers[64] == 100);
    CHECK(runTo(20 * kSecond) == Notes{{60, 0, kSecond}, {61, 21 * kSecond / 2, 12 * kSecond}});
}

TEST_CASE_FIXTURE(Stage, "a pedal that the song has reset is not restored") {
    SongBuilder builder = SongBuilder().controller(64, 127).endAt(2);
    SUBCASE("by controller") {
        builder.controller(121, 0);
    }
    SUBCASE("by SysEx") {
        builder.gs({0x40, 0x00, 0x7F, 0x00});
    }
    start(builder);
    player.seek(1);
    CHECK(front.channel(0).controllers[64] == 0);
}

TEST_CASE_FIXTURE(Stage, "seek chases all but the notes") {
    SongBuilder builder;
    builder.program(3).rpn(0, 0, 12).note(59, 0.5).note(60, 3).at(1).bend(100).controller(64, 90);
    builder.at(2).note(61, 1).at(2.5).controller(64, 0).controller(7, 9);
    add(builder);

    SUBCASE("forward") {
        player.seek(2);
        CHECK(front.channel(0).program.choice.program == 3);
        CHECK(front.channel(0).bendRange() == 1200);
        CHECK(front.channel(0).bend == 100);
        CHECK(front.channel(0).controllers[64] == 0);
        player.play(0);
        CHECK(front.channel(0).controllers[64] == 90);
        CHECK(runTo(2 * kSecond) == Notes{{61, 0, kSecond}});
    }
    SUBCASE("restarting held keys") {
        player.seek(player.secondsAt(88200), Player::HeldKeys::Restart);
        player.play(0);
        CHECK(runTo(2 * kSecond) == Notes{{60, 0, kSecond}, {61, 0, kSecond}});
    }
    SUBCASE("backward while playing") {
        player.play(0);
        runTo(11 * kSecond / 4);
        player.seek(0.75);
        CHECK(front.channel(0).controllers[7] == 100);
        CHECK(front.channel(0).bend == 8192);
        CHECK(runTo(9 * kSecond).back() == Note{61, 4 * kSecond, 5 * kSecond});
        CHECK(notes[1].release == 11 * kSecond / 4);
    }
    SUBCASE("out of range") {
        player.seek(NAN);
        CHECK(player.seconds() == 0);
        player.seek(1e30);
        CHECK(player.seconds() == 3);
    }
}

TEST_CASE_FIXTURE(Stage, "the tempo changes from the present position on") {
    start(SongBuilder().division(100).tempo(60).atTick(200).tempo(30).noteOn(60).atTick(300).noteOff(60));
    runTo(kSecond);
    CHECK(player.bpm() == 60);
    SUBCASE("by a multiplier") {
        player.setTempoMultiplier(2);
        CHECK(player.bpm() == 120);
        runTo(2 * kSecond);
        CHECK(player.seconds() == Near{3, 1e-9});
        CHECK(runTo(9 * kSecond) == Notes{{60, 3 * kSecond / 2, 5 * kSecond / 2}});
    }
    SUBCASE("to a fixed rate") {
        player.setFixedBpm(120);
        runTo(7 * kSecond / 4);
        CHECK(player.bpm() == 120);
        CHECK(player.tick() == 250);
        CHECK(runTo(9 * kSecond) == Notes{{60, 3 * kSecond / 2, 2 * kSecond}});
    }
}

TEST_CASE_FIXTURE(Stage, "moving through the playlist") {
    add(SongBuilder().note(60, 5));
    start(SongBuilder().note(61, 5));
    runTo(kSecond);
    player.next();
    CHECK(player.song() == player.playlist()[1].get());
    runTo(2 * kSecond);
    player.stop();
    player.play(3 * kSecond);
    runTo(4 * kSecond);
    CHECK(player.clear().size() == 2);
    CHECK(player.song() == nullptr);
    CHECK(runTo(9 * kSecond) ==
          Notes{{60, 0, kSecond}, {61, kSecond, 2 * kSecond}, {60, 3 * kSecond, 4 * kSecond}});
}

TEST_CASE_FIXTURE(Stage, "a finished player goes on with a song added since, and then starts over") {
    start(SongBuilder().note(60, 1));
    runTo(2 * kSecond);
    start(SongBuilder().note(61, 1), 2 * kSecond);
    CHECK(runTo(4 * kSecond).back() == Note{61, 2 * kSecond, 3 * kSecond});
    player.play(5 * kSecond);
    CHECK(runTo(6 * kSecond).back() == Note{60, 5 * kSecond, kHeld});
}

TEST_CASE_FIXTURE(Stage, "feeding stops at a congested ring and loses nothing") {
    SongBuilder builder;
    for (int step = 0; step < 1500; ++step) {
        builder.at(step).note(60, 0.5);
    }
    while (!front.congested()) {
        REQUIRE(link.commands.push(Command{}));
    }
    start(builder, 77);
    CHECK(player.feed(2000 * kSecond) == 77);
    CHECK(runTo(2000 * kSecond).size() == 1500);
    CHECK(link.refusedNotes == 0);
}

TEST_CASE_FIXTURE(Stage, "messages can pass through a router") {
    midi::Router router([&](Frame frame, const midi::Event& event) { front.send(frame, event); });
    router.clear();
    REQUIRE(router.add({.first = {.add = 12}}));
    player.setReceiver([&](Frame frame, const midi::Event& event) { router.send(frame, event); });
    start(SongBuilder().noteOn(60).endAt(2));
    runTo(kSecond);
    router.clear();
    CHECK(runTo(3 * kSecond) == Notes{{72, 0, 2 * kSecond}});
}

/// Under RealtimeSanitizer, an allocation in here stops the test.
void useTheTransport(Player& player) TUTTI_NONBLOCKING {
    player.play(0);
    player.feed(kSecond);
    player.next();
    player.seek(1, Player::HeldKeys::Restart);
    player.pause();
    player.stop();
    player.setFixedBpm(240);
    player.setLoops(2);
    player.play(kSecond);
    player.feed(9 * kSecond);
}

TEST_CASE_FIXTURE(Stage, "the transport can run on an audio thread") {
    add(SongBuilder().program(1).note(60, 2));
    add(SongBuilder().packet(0xF0, {1}).packet(0xF7, {2, 0xF7}).newTrack().note(61, 2).newTrack().program(2));
    useTheTransport(player);
    CHECK(player.endFrame() == 5 * kSecond);
}

TEST_CASE_FIXTURE(Stage, "a seek goes in bounded steps, between which the song rests and others can play") {
    SongBuilder song;
    for (int tick = 0; tick < 10 * Player::kSeekStep; ++tick) {
        song.atTick(tick).controller(7, 1 + tick % 100);
    }
    start(song.controller(7, 111).at(2).note(61, 1));
    player.startSeek(2);
    int steps = 0;
    for (; player.continueSeek(); ++steps) {
        CHECK(runTo(steps).empty());
        CHECK(player.seconds() == 2);
    }
    CHECK(steps == 10);
    CHECK(front.channel(0).controllers[7] == 111);
    REQUIRE(runTo(2 * kSecond).size() == 1);
    CHECK(notes[0].release - notes[0].start == kSecond);
}

}  // namespace
}  // namespace tutti::test
