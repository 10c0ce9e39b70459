// `tutti live`, `tutti play` and `tutti devices` where there is no sound system.

#include <unistd.h>

#include <chrono>
#include <thread>

#include "hosts/devices/midi_source.h"
#include "tests/hosts/devices/stage.h"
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
    CHECK(says(played.errors, broken));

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
    CHECK(says(tutti->errors(), "sine.sf2"));
    CHECK_FALSE(says(tutti->errors(), "MIDI"));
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
    CHECK(says(live.errors,
               "JACK: no server is running; PulseAudio: no server with an output is running; ALSA: "));
    CHECK(live.errors.find('\n') == live.errors.size() - 1);

    const Finished listed = runProcess({TUTTI_PROGRAM, "devices"}, options());
    CHECK(listed.exitCode == 0);
    CHECK(says(listed.output, "jack        (no server is running)"));
    CHECK(listed.errors.empty());
}

TEST_CASE_FIXTURE(Stage, "a MIDI system that is not there yet is opened when it comes") {
    startLive({"--audio", "null", "--midi", "jack"});
    CHECK(says(tutti->errors(), "cannot open MIDI input yet. JACK: no server is running"));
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
    CHECK(says(tutti->errors(), "Real-time priority"));
    CHECK(says(tutti->errors(), "/etc/security/limits.d"));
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
        CHECK(says(refused.errors, words[1]));
    }
    CHECK(runProcess(command("play", {}), options()).exitCode == 2);
}

TEST_CASE("of ALSA's sources, those of sound cards are connected unless one is named") {
    const auto wanted = [](const std::string& name, const std::string& assignment) {
        engine::Settings settings;
        settings.assign(assignment);
        return devices::isWanted(devices::alsaSource(name), settings);
    };
    const std::string keyboard = "Keystation 49:Keystation 49 MIDI 1 24:0";
    const std::string program = "VMPK Output:out 128:0";
    CHECK(wanted(keyboard, "midi.autoconnect=1"));
    CHECK_FALSE(wanted(program, "midi.autoconnect=1"));
    CHECK_FALSE(wanted("Midi Through:Midi Through Port-0 14:0", "midi.autoconnect=1"));
    CHECK_FALSE(wanted(keyboard, "midi.autoconnect=0"));
    CHECK(wanted(program, "midi.source=vmpk"));
    CHECK_FALSE(wanted(keyboard, "midi.source=vmpk"));
}

}  // namespace
}  // namespace tutti::test
