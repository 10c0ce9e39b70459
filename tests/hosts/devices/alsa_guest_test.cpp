// A real ALSA kernel. This runs as root inside scripts/alsa-guest, whose processor is emulated: so it judges
// pitch and connections, and not timing.
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <fstream>
#include <regex>

#include "tests/hosts/devices/ear.h"
#include "tests/hosts/devices/stage.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

/// A device of the guest's that can be plugged in and pulled out.
class Pluggable {
public:
    explicit Pluggable(std::string driver) : driver_(std::move(driver)) { plug(true); }
    Pluggable(const Pluggable&) = delete;
    Pluggable& operator=(const Pluggable&) = delete;
    ~Pluggable() { plug(false); }

    void plug(bool in) const {
        std::ofstream("/sys/bus/platform/drivers/" + driver_ + (in ? "/bind" : "/unbind")) << driver_ << ".0";
    }

private:
    std::string driver_;
};

/// Card 0 is the emulated one, card 1 a loop, card 2 the keyboards and card 3 one that plays to nowhere.
class GuestStage : public Stage {
public:
    GuestStage() {
        REQUIRE_MESSAGE(std::filesystem::exists("/run/tutti-guest"), "this must run in scripts/alsa-guest");
        environment = {"ALSA_CONFIG_PATH"};
    }
    GuestStage(const GuestStage&) = delete;
    GuestStage& operator=(const GuestStage&) = delete;
    ~GuestStage() { tutti.reset(); }

    /// Records the loop, which makes it a card that has only that format.
    void listen(const std::string& format = "S16_LE", int channels = 2, int rate = 48000) {
        ear.reset();
        folder.write(
            "ear/.asoundrc",
            fmt::format(
                R"(pcm.ear {{ type plug slave {{ pcm "hw:Loopback,1" format {} channels {} rate {} }} }})",
                format, channels, rate));
        ear = std::make_unique<Ear>(
            Words{"arecord", "-D", "ear", "-t", "raw", "-f", "FLOAT_LE", "-c", "2", "-r", "48000"},
            ProcessOptions{.environment = {"HOME=" + (folder / "ear").string()}});
        REQUIRE(ear->awaitStart());
    }

    void play(Words words) {
        words.insert(words.end(), {"--period", "1024", "--periods", "8"});
        ProcessOptions piped = options();
        piped.pipedInput = true;
        tutti = std::make_unique<Process>(command("live", words), piped);
        await("Sound: ");
    }

    /// Holds a key down for as long as it lives.
    std::unique_ptr<Process> holdKey(const std::string& port, int key, int channel = 0) const {
        const std::string song = folder.write(
            fmt::format("{}.mid", key),
            SongBuilder().division(480).channel(channel).controller(64, 127).note(key, 600).bytes());
        return std::make_unique<Process>(Words{"aplaymidi", "-p", port, song}, options());
    }

    static void pressOnKeyboard(int keyboard, char key) {
        std::ofstream(fmt::format("/dev/snd/midiC2D{}", keyboard)) << '\x90' << key << '\x7F';
    }

    std::string ask(const std::string& line) const {
        const std::size_t old = tutti->output().size();
        tutti->write(line + "\necho done\n");
        REQUIRE(waitUntil([&] { return tutti->output().substr(old).ends_with("done\n"); }));
        return tutti->output().substr(old);
    }

    std::unique_ptr<Ear> ear;
};

TEST_CASE_FIXTURE(GuestStage, "without arguments, what is sent to 128:0 sounds on the card at its pitch") {
    play({});
    CHECK(mentions(tutti->errors(), "MIDI: ALSA, as tutti:midi_00 (128:0)"));
    CHECK(mentions(tutti->errors(), "Sound: ALSA, default, 48000 Hz"));
    const auto player = holdKey("128:0", 69);
    CHECK(waitUntil([&] {
        // The emulator writes what the card plays, as 16-bit stereo behind a header of 44 bytes.
        const std::string bytes = readFile("/run/tutti-guest/card.wav");
        constexpr std::size_t kLast = 4 * 4800;
        return bytes.size() >= 44 + kLast &&
               Ear::holdsPitch(
                   Sound::fromRaw<std::int16_t>(bytes.substr((bytes.size() - kLast) / 4 * 4), 48000), 441);
    }));
    stopLive();
}

TEST_CASE_FIXTURE(GuestStage, "a source that is killed lets go of its own notes, and of no others") {
    listen();
    play({"--device", "hw:1", "--set", "synth.midi-channels=32"});
    auto high = holdKey("tutti:0", 81);
    CHECK(ear->comesToHear(882));
    const auto low = holdKey("tutti:0", 57, 1);
    const auto other = holdKey("tutti:1", 69);
    CHECK(waitUntil([&] { return mentions(ask("voice_count"), "voice_count: 3"); }));
    high->signal(SIGKILL);
    other->signal(SIGKILL);
    CHECK(waitUntil([&] { return mentions(ask("voice_count"), "voice_count: 1"); }));
    CHECK(ear->comesToHear(220.5));
    stopLive();
}

TEST_CASE_FIXTURE(GuestStage, "keyboards are connected as they come, and let go of as they go") {
    listen();
    play({"--device", "hw:1"});
    for (const char key : {69, 57}) {
        const std::size_t old = tutti->errors().size();
        const auto saysNow = [&](const std::string& text) {
            return waitUntil([&] { return mentions(tutti->errors().substr(old), text); });
        };
        const Pluggable keyboards("snd_virmidi");
        REQUIRE(saysNow("MIDI: connected Virtual Raw MIDI 2-1"));
        pressOnKeyboard(1, key);
        CHECK(ear->comesToHear(key == 69 ? 441 : 220.5));
        if (key == 57) {
            CHECK(runProcess({"aconnect", "--disconnect", "25:0", "tutti:0"}, options()).exitCode == 0);
            CHECK(ear->comesToHear(0));
        }
        keyboards.plug(false);
        CHECK(saysNow("2-1 25:0 has gone"));
        CHECK(ear->comesToHear(0));
    }
    CHECK_FALSE(mentions(tutti->errors(), "Midi Through"));
    stopLive();
}

TEST_CASE_FIXTURE(
    GuestStage, "under FluidSynth's flags, and on the stand-in, the sequencer shows what FluidSynth's does") {
    const std::string bank = folder.write("bank.sf2", BankSpec{}.bytes());
    const auto portsOf = [&](Words words, const Words& flags, const std::string& lastPort) {
        words.insert(words.end(), {"-is", "-o", "shell.port=9801", "-a", "alsa", "-m", "alsa_seq", "-z",
                                   "1024", "-r", "8000", bank});
        words.insert(words.end(), flags.begin(), flags.end());
        const Process synthesizer(words, options());
        // aplaymidi is a client too, and would take the number if it came first.
        REQUIRE_MESSAGE(waitUntil([] {
                            return mentions(runProcess({"cat", "/proc/asound/seq/clients"}).output,
                                            "Client 128");
                        }),
                        words.front(), ": ", synthesizer.errors());
        std::string ports;
        REQUIRE(waitUntil(
            [&] { return mentions(ports = runProcess({"aplaymidi", "-l"}, options()).output, lastPort); }));
        return std::regex_replace(ports, std::regex(fmt::format(R"(\({}(:.)?\) *)", synthesizer.id())),
                                  "(PID$1)");
    };
    const Words programs[] = {{TUTTI_PROGRAM}, {TUTTI_PROGRAM, "run", "fluidsynth"}};
    const std::pair<Words, std::string> cases[] = {{{"-K", "32"}, "128:1"},
                                                   {{"-p", "Organ", "-K", "32"}, "128:1"},
                                                   {{"-o", "midi.alsa_seq.id=qs"}, "128:0"}};
    for (const auto& [flags, lastPort] : cases) {
        const std::string theirs = portsOf({"fluidsynth"}, flags, lastPort);
        for (const Words& program : programs) {
            CHECK(portsOf(program, flags, lastPort) == theirs);
        }
    }

    listen();
    for (Words words : programs) {
        words.insert(words.end(), {"-is", "-a", "alsa", "-m", "alsa_seq", "-o", "audio.alsa.device=hw:1",
                                   "-z", "1024", "-c", "8", "-R0", "-C0", bank});
        const Process synthesizer(words, options());
        REQUIRE(waitUntil([&] {
            return mentions(readFile("/proc/asound/card1/pcm0p/sub0/status"), "RUNNING") &&
                   mentions(readFile("/proc/asound/seq/clients"), "Synth input port");
        }));
        const int key = words[1] == "run" ? 81 : 69;
        const auto player = holdKey("FLUID Synth", key);
        CHECK(ear->comesToHear(key == 69 ? 441 : 882));
    }
}

TEST_CASE_FIXTURE(GuestStage, "a card with only one format, rate and count of channels gets a clean tone") {
    const std::tuple<std::string, int, int> cards[] = {
        {"FLOAT_LE", 2, 48000}, {"S24_LE", 2, 48000}, {"S24_3LE", 2, 48000}, {"S24_3BE", 2, 48000},
        {"S32_LE", 4, 48000},   {"S16_LE", 1, 48000}, {"S16_BE", 2, 44100}};
    const std::string song = folder.write("note.mid", SongBuilder().note(69, 1).bytes());
    const std::string file = folder / "note.wav";
    REQUIRE(runProcess(command("render", {song, "-o", file}), options()).exitCode == 0);
    const double level = readSoundFile(file).sound.tone(441, 0.5, 0.6);
    for (const auto& card : cards) {
        const auto& [format, channels, rate] = card;
        INFO(std::get<0>(card));
        listen(format, channels, rate);
        CHECK(mentions(runProcess({TUTTI_PROGRAM, "devices"}, options()).output, "hw:Loopback,0: Loopback"));
        play({"--device", "hw:Loopback"});
        CHECK(mentions(tutti->errors(), fmt::format("{} Hz", rate)));
        ask("noteon 0 69 127");
        double tone = 0;
        double rest = 0;
        const bool clean = ear->comesToHear([&](const Sound& sound) {
            tone = sound.tone(441, 0, 0.1);
            rest = sound.strongestBesides(441, 0, 0.1);
            return Ear::holdsPitch(sound, 441) && rest < -75 && std::abs(tone - level) < 0.1;
        });
        CHECK_MESSAGE(clean, "the tone has ", tone, " dB for ", level, ", and the rest ", rest);
        stopLive();
    }
}

TEST_CASE_FIXTURE(GuestStage, "every ALSA name opens the device that it names, also when default is broken") {
    folder.write(".asoundrc", R"(pcm.!default { type hw card 7 }
        pcm.studio { type plug slave.pcm "hw:1" hint.description "The big speakers" }
        pcm.loop { type hw card 7 })");
    listen();
    for (const char* name : {"hw:1", "hw:CARD=Loopback,DEV=0", "studio", "big speakers", "loopback"}) {
        INFO(std::string(name));
        play({"--device", name});
        ask("noteon 0 69 127");
        CHECK(ear->comesToHear(441));
        stopLive();
        CHECK(ear->comesToHear(0));
    }
    play({"--device", "plughw:1", "--rate", "32000"});  // which the card itself cannot do
    CHECK(mentions(tutti->errors(), "ALSA, plughw:1, 32000 Hz"));
    ask("noteon 0 69 127");
    CHECK(ear->comesToHear(441));
    stopLive();

    for (const char* name : {"hw:5", "loop", "default", "tuba"}) {
        const Finished refused = runProcess(command("live", {"--device", name}), options());
        CHECK(refused.exitCode == 1);
        CHECK(mentions(refused.errors.substr(refused.errors.find("ALSA: ")), name));
    }
    for (const Words& words : {Words{}, Words{"--device", "hw:HDA Intel,0"}}) {
        play(words);
        CHECK(mentions(tutti->errors(), "Sound: ALSA, hw:Intel,0"));
        stopLive();
    }
}

TEST_CASE_FIXTURE(GuestStage, "a card that is pulled out is opened again when it is back") {
    const Pluggable card("snd_dummy");
    play({"--device", "Dummy"});
    card.plug(false);
    await("lost ALSA: hw:Dummy,0 has failed");
    card.plug(true);
    await("Reopened ALSA");
    stopLive();
}

TEST_CASE_FIXTURE(GuestStage, "--source finds a keyboard behind JACK's bridge, and takes it once") {
    const Pluggable keyboards("snd_virmidi");
    const Process server({"jackd", "--name", JackServer::name(), "--sync", "--timeout", "5000", "-d", "alsa",
                          "-d", "hw:0", "--playback", "--midi", "seq", "--period", "2048"},
                         options());
    REQUIRE(waitUntil([&] {
        return mentions(runProcess({TUTTI_PROGRAM, "devices"}, options()).output, "Virtual-Raw-MIDI-2-3");
    }));
    play({"--source", "Raw MIDI 2-1"});
    await("MIDI: connected system:midi_capture_");
    pressOnKeyboard(0, 60);
    pressOnKeyboard(1, 69);
    CHECK(waitUntil([&] { return mentions(ask("voice_count"), "voice_count: 1"); }));
    CHECK_FALSE(mentions(tutti->errors(), "connected Virtual"));
    CHECK_FALSE(mentions(tutti->errors(), "2-0"));
    stopLive();
}

/// The real-time priorities of a process's threads, in order, without those that have none.
std::vector<int> prioritiesOf(pid_t process) {
    std::vector<int> priorities;
    for (const auto& thread : std::filesystem::directory_iterator(fmt::format("/proc/{}/task", process))) {
        sched_param parameters{};
        if (sched_getparam(std::stoi(thread.path().filename()), &parameters) == 0 &&
            parameters.sched_priority > 0) {
            priorities.push_back(parameters.sched_priority);
        }
    }
    std::ranges::sort(priorities);
    return priorities;
}

TEST_CASE_FIXTURE(
    GuestStage,
    "a user without the right to real-time priority gets it from rtkit, and survives an overload") {
    // The guest has no seats, and without one polkit's own rule refuses.
    std::ofstream("/usr/share/polkit-1/rules.d/10-rtkit.rules")
        << "polkit.addRule(function(action) { return polkit.Result.YES; });\n";
    const Process bus({"dbus-daemon", "--system", "--nofork", "--nopidfile"});
    const auto serves = [](const std::string& name) {
        return waitUntil([&] {
            return runProcess({"dbus-send", "--system", "--print-reply", "--dest=org.freedesktop.DBus", "/",
                               "org.freedesktop.DBus.GetNameOwner", "string:" + name})
                       .exitCode == 0;
        });
    };
    REQUIRE(serves("org.freedesktop.DBus"));
    const Process polkit({"/usr/lib/polkit-1/polkitd"});
    REQUIRE_MESSAGE(serves("org.freedesktop.PolicyKit1"), polkit.errors());
    const Process rtkit(
        {"/usr/libexec/rtkit-daemon", "--no-canary", "--stderr", "--rttime-usec-max=2000000"});
    REQUIRE_MESSAGE(serves("org.freedesktop.RealtimeKit1"), rtkit.errors());

    std::filesystem::copy_file(TUTTI_PROGRAM, folder / "tutti");  // its own folder may be private
    const std::filesystem::path module = "hosts/cli/live.so";
    std::filesystem::create_directories(folder.path() / module.parent_path());
    std::filesystem::copy_file(std::filesystem::path(TUTTI_PROGRAM).parent_path() / module,
                               folder.path() / module);
    permissions(folder.path(), std::filesystem::perms::all);
    Words words = command("live", {"--audio", "null", "--set", "synth.cpu-cores=2", "--set",
                                   "synth.polyphony=1024", "--set", "synth.interpolation=sinc"});
    words[0] = folder / "tutti";
    words.insert(words.begin(), {"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"});
    tutti = std::make_unique<Process>(
        words, ProcessOptions{.environment = {"HOME=" + folder.path().string()}, .pipedInput = true});
    await("Sound: ");
    INFO(tutti->errors(), rtkit.errors());
    CHECK_FALSE(mentions(tutti->errors(), "Real-time priority"));
    // The sequencer's reader and the MIDI thread, then the audio thread and its worker.
    CHECK(waitUntil([&] { return prioritiesOf(tutti->id()) == std::vector{19, 19, 20, 20}; }));

    std::string chord;
    for (int note = 0; note < 1024; ++note) {
        chord += fmt::format("noteon {} {} 100\n", note / 128, note % 128);
    }
    tutti->write(chord);
    await("real-time priority was given up");
    CHECK(prioritiesOf(tutti->id()).empty());
    stopLive();
}

}  // namespace
}  // namespace tutti::test
