// `tutti live`, `tutti play` and `tutti devices` where there is no sound system.

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstring>
#include <thread>

#include "hosts/devices/midi_source.h"
#include "hosts/devices/period_buffer.h"
#include "tests/hosts/devices/stage.h"
#include "tests/support/near.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

TEST_CASE_FIXTURE(Stage, "the null output plays songs at their own pace, and skips one that is broken") {
    const std::string song = folder.write("short.mid", SongBuilder().note(69, 0.2).bytes());
    const std::string broken = folder.write("broken.mid", "no song");
    const auto began = std::chrono::steady_clock::now();
    const Finished played =
        runProcess(command("play", {"-a", "null", "--loops", "2", broken, song}), options());
    CHECK(std::chrono::steady_clock::now() - began >= std::chrono::milliseconds(400));
    CHECK(played.exitCode == 1);
    CHECK(mentions(played.errors, broken));

    const Finished quiet = runProcess(command("play", {"-qa", "null", song}), options());
    CHECK(quiet.exitCode == 0);
    CHECK(quiet.errors.empty());
    CHECK(runProcess(command("play", {"-a", "null", broken}), options()).exitCode == 1);
}

TEST_CASE_FIXTURE(Stage, "--start and --tempo shorten a long song") {
    const std::string song = folder.write("long.mid", SongBuilder().note(69, 300).bytes());
    CHECK(runProcess(command("play", {"-a", "null", "--start", "299.9", song}), options()).exitCode == 0);
    CHECK(runProcess(command("play", {"-a", "null", "--tempo", "1000", song}), options()).exitCode == 0);
}

TEST_CASE_FIXTURE(Stage, "a signal is the ordinary end of a live session, and cuts a playlist short") {
    startLive({"--audio", "null", "--midi", "none"});
    CHECK(mentions(tutti->errors(), "sine.sf2"));
    CHECK_FALSE(mentions(tutti->errors(), "MIDI"));
    tutti->signal(SIGINT);  // twice in a row, as `timeout` sends it
    std::this_thread::yield();
    stopLive();

    const std::string song = folder.write("long.mid", SongBuilder().note(69, 300).bytes());
    tutti = std::make_unique<Process>(command("play", {"--audio", "null", song}), options());
    await("Playing " + song + " (5:00.0)");
    tutti->signal(SIGINT);
    CHECK(tutti->wait() == 128 + SIGINT);
}

TEST_CASE_FIXTURE(Stage, "without a sound system, one line says why each failed") {
    const Finished live = runProcess(command("live", {}), options());
    CHECK(live.exitCode == 1);
    CHECK(mentions(live.errors,
                   "JACK: no server is running; PulseAudio: no server with an output is running; ALSA: "));
    CHECK(live.errors.find('\n') == live.errors.size() - 1);

    const Finished listed = runProcess({TUTTI_PROGRAM, "devices"}, options());
    CHECK(listed.exitCode == 0);
    CHECK(mentions(listed.output, "jack        (no server is running)"));
    CHECK(listed.errors.empty());
}

TEST_CASE_FIXTURE(Stage, "without any MIDI system it says how to get one") {
    startLive({"--audio", "null"});
    CHECK(mentions(tutti->errors(), "modprobe snd-seq"));
    CHECK(mentions(tutti->errors(), "pw-jack tutti"));
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "an ALSA device without a clock is played at the song's pace") {
    const std::string tape = folder / "tape.raw";
    folder.write("alsa.conf", "pcm.tape { type file slave.pcm { type null } file \"" + tape + "\" }\n");
    const std::string song = folder.write("short.mid", SongBuilder().note(69, 0.5).bytes());
    const auto began = std::chrono::steady_clock::now();
    const Finished played = runProcess(command("play", {"--device", "tape", song}), options());
    const std::chrono::duration<double> lasted = std::chrono::steady_clock::now() - began;
    CHECK(played.exitCode == 0);
    CHECK(mentions(played.errors, "Sound: ALSA, tape, 48000 Hz"));
    const Sound sound = Sound::fromRaw(readFile(tape), 48000);
    CHECK(sound.pitch(0, sound.seconds()) == Near{441, 1});
    CHECK(sound.seconds() < lasted.count() + 0.2);  // which no slow machine can break
}

TEST_CASE("a period is packed for any card") {
    const devices::PeriodBuffer period(2, 2);
    std::ranges::copy(std::array{0.5F, 2.0F}, period.channels()[0]);
    std::ranges::copy(std::array{-0.25F, -1.0F}, period.channels()[1]);
    const auto packed = [&](const devices::SampleLayout& layout) {
        Bytes bytes(std::size_t{2} * layout.channels * layout.bytes);
        period.pack(layout, 2, bytes.data());
        std::string text;
        for (const std::byte byte : bytes) {
            text += fmt::format("{:02x}", static_cast<int>(byte));
        }
        return text;
    };
    CHECK(packed({.bits = 24, .bytes = 4}) == "000040000000e0ffffff7f00000080ff");
    CHECK(packed({.bits = 24, .bytes = 3, .order = std::endian::big}) == "400000e000007fffff800000");
    CHECK(packed({.channels = 3, .interleaved = false, .bits = 8, .bytes = 1, .isSigned = false}) ==
          "c0ff60008080");
    CHECK(packed({.channels = 1, .bits = 16, .bytes = 2}) == "00100040");
}

TEST_CASE_FIXTURE(Stage, "a MIDI system that is not there yet is opened when it comes") {
    startLive({"--audio", "null", "--midi", "jack"});
    CHECK(mentions(tutti->errors(), "cannot open MIDI input yet. JACK: no server is running"));
    const JackServer server;
    await("MIDI: JACK, as tutti:midi_00");
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "when real-time priority is refused, it says what to do and plays") {
    Words words = command("live", {"--audio", "null"});
    if (geteuid() == 0) {
        words.insert(words.begin(), {"setpriv", "--bounding-set=-sys_nice", "--inh-caps=-sys_nice"});
    }
    words.insert(words.begin(), {"prlimit", "--rtprio=0"});
    tutti = std::make_unique<Process>(words, options());
    await("Sound: ");
    CHECK(mentions(tutti->errors(), "Real-time priority"));
    CHECK(mentions(tutti->errors(), "/etc/security/limits.d"));
    stopLive();
}

TEST_CASE_FIXTURE(Stage, "options that make no sense are refused") {
    for (const Words& words : std::vector<Words>{{"--audio", "oss"},
                                                 {"--midi", "usb"},
                                                 {"--period", "3"},
                                                 {"--tempo", "0"},
                                                 {"--start", "-1"},
                                                 {"--loops", "0"}}) {
        const Finished refused = runProcess(command("live", words), options());
        CHECK(refused.exitCode == 2);
        CHECK(mentions(refused.errors, words[1]));
    }
    CHECK(runProcess(command("play", {}), options()).exitCode == 2);
}

TEST_CASE("hardware sources are connected unless one is named, by its name or an alias") {
    const auto wanted = [](const devices::MidiSource& source, const std::string& assignment) {
        engine::Settings settings;
        settings.assign(assignment);
        return devices::isWanted(source, settings);
    };
    const devices::MidiSource keyboard{"system:midi_capture_2", true, {"Keystation-49:midi/playback_1"}};
    const devices::MidiSource program{"VMPK Output:out 128:0"};
    CHECK(wanted(keyboard, "midi.autoconnect=1"));
    CHECK_FALSE(wanted(program, "midi.autoconnect=1"));
    CHECK_FALSE(wanted(keyboard, "midi.autoconnect=0"));
    CHECK(wanted(program, "midi.source=vmpk"));
    CHECK_FALSE(wanted(keyboard, "midi.source=vmpk"));
    CHECK(wanted(keyboard, "midi.source=Keystation 49"));
    CHECK_FALSE(wanted(keyboard, "midi.source=Keystation 61"));
}

}  // namespace
}  // namespace tutti::test
