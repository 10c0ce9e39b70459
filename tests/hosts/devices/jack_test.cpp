#include <algorithm>

#include "tests/hosts/devices/stage.h"
#include "tests/support/near.h"
#include "tests/support/onsets.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

/// How long after each of a row of notes, at all sorts of places in the period, its sound begins.
std::vector<Frame> delaysOf(JackProbe& probe, int notes) {
    constexpr Frame kDistance = 3001;
    std::vector<TimedMidi> events;
    for (int note = 0; note < notes; ++note) {
        events.push_back({kDistance * note, {0x90, 69, 127}});
        events.push_back({kDistance * note + 700, {0x80, 69, 0}});
    }
    std::vector<Frame> delays = onsetsOf(probe.play(events, kDistance * notes + 2048).left);
    for (Frame note = 0; note < std::ssize(delays); ++note) {
        delays[note] -= kDistance * note;
    }
    return delays;
}

/// Without real-time priority a busy machine can hold the MIDI thread up for a whole period. So in real
/// time it is enough that one take is exact, which no client that snaps to periods achieves.
void checkExact(JackProbe& probe, int period, int notes, int takes) {
    std::vector<Frame> delays;
    const auto exact = [&] {
        return std::ssize(delays) == notes && std::ranges::count(delays, delays[0]) == notes;
    };
    for (; takes > 0 && !exact(); --takes) {
        delays = delaysOf(probe, notes);
    }
    REQUIRE(std::ssize(delays) == notes);
    CHECK(std::ranges::max(delays) - std::ranges::min(delays) == 0);
    CHECK(delays[0] == period + 1);  // a sine begins with a zero
}

TEST_CASE_FIXTURE(Stage, "on JACK, notes sound one period later, exact to the frame") {
    const JackServer server(48000, 1024);
    startLive({"--audio", "jack", "--midi", "jack", "--rate", "44100"});
    CHECK(mentions(tutti->errors(), "JACK runs at 48000 Hz, which is used instead of 44100 Hz"));
    CHECK(mentions(tutti->errors(), "48000 Hz, periods of 1024 frames, latency 42.7 ms"));
    JackProbe probe;
    probe.plug(false);
    probe.playInto("tutti:midi_00");
    probe.listenTo("tutti:left");
    checkExact(probe, 1024, 12, 40);

    probe.setPeriod(512);
    await("periods of 512 frames");
    checkExact(probe, 512, 8, 40);

    probe.setFreewheeling(true);
    checkExact(probe, 512, 100, 1);
    probe.setFreewheeling(false);
    checkExact(probe, 512, 4, 40);
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "a song loops without a gap when JACK freewheels") {
    const JackServer server(44100, 512);
    startLive({"--loops", "-1",
               folder.write("loop.mid", SongBuilder().note(69, 0.02).endAt(4001 / 44100.0).bytes())});
    JackProbe probe;
    probe.listenTo("tutti:left");
    probe.setFreewheeling(true);
    probe.play({}, 8192);  // what was fed in real time may have been late
    const std::vector<Frame> onsets = onsetsOf(probe.play({}, 200000).left);
    probe.setFreewheeling(false);
    REQUIRE(onsets.size() >= 49);
    for (std::size_t i = 2; i < onsets.size(); ++i) {  // the recording may begin within a note
        REQUIRE(onsets[i] - onsets[i - 1] == 4001);
    }
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "without arguments it finds JACK, and each keyboard that comes and goes") {
    const JackServer server;
    startLive({});
    CHECK(mentions(tutti->errors(), "Sound: JACK, as tutti"));
    CHECK(mentions(runProcess({"jack_lsp", "--connections", "tutti:right"}, options()).output,
                   "system:playback_2"));
    JackProbe probe;
    probe.listenTo("tutti:left");
    probe.plug(true);
    await("MIDI: connected keyboard");
    CHECK(mentions(runProcess({TUTTI_PROGRAM, "devices"}, options()).output, ":out (hardware)"));
    probe.play(heldNote(69), 1);
    CHECK(waitUntil([&] { return probe.play({}, 1024).level(0, 0.02) > -40; }));
    CHECK(probe.play({}, 9600).pitch(0, 0.2) == Near{441, 1});

    probe.unplug();
    await(":out has gone");
    CHECK(waitUntil([&] { return probe.play({}, 1024).level(0, 0.02) < -120; }));
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "more channels get more MIDI ports, and more outputs more audio ports") {
    const JackServer server;
    startLive({"--set", "synth.midi-channels=32", "--set", "synth.audio-channels=3", "--set",
               "audio.jack.id=wide"});
    JackProbe probe;
    probe.plug(false);
    probe.playInto("wide:midi_01");
    probe.listenTo("wide:r_01");  // channel 16, counting from 0, plays on output 16 modulo 3
    probe.play(heldNote(69), 1);
    CHECK(waitUntil([&] { return probe.play({}, 1024).level(0, 0.02) > -40; }));
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "a killed JACK server is survived") {
    JackServer server;
    startLive({"--audio", "jack", "--midi", "jack", "--source", "KEYBOARD"});
    {
        JackProbe probe;
        probe.plug(false);
        await("MIDI: connected keyboard");
        probe.play(heldNote(57), 2048);
        server.stop(SIGKILL);
    }
    await("lost JACK: the server has stopped");
    server.start(44100);
    await("Reopened JACK");
    await("44100 Hz, periods of 256 frames");
    server.stop();
    server.start(32000, 512);
    await("32000 Hz, periods of 512 frames");

    JackProbe probe;
    probe.listenTo("tutti:left");
    CHECK(probe.play({}, 2048).level(0, 0.04) < -120);  // the held note has not stuck
    probe.plug(false);
    probe.playInto("tutti:midi_00");
    checkExact(probe, 512, 4, 40);
    probe.play(heldNote(69), 2048);
    CHECK(probe.play({}, 9600).pitch(0, 0.2) == Near{441, 1});
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "JACK is told of the period between MIDI and sound") {
    const JackServer server(48000, 256);
    startLive({});
    const auto declares = [&](const std::string& range) {
        return waitUntil([&] {
            return mentions(runProcess({"jack_lsp", "-l", "tutti:midi_00"}, options()).output,
                            "playback latency = " + range);
        });
    };
    CHECK(declares("[ 512 512 ]"));  // with the dummy card's own period
    JackProbe().setPeriod(128);
    CHECK(declares("[ 256 256 ]"));
    stopLive();
}

}  // namespace
}  // namespace tutti::test
