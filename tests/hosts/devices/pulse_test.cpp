// A real PulseAudio server, reached directly and through ALSA's library, with MIDI from JACK.

#include "tests/hosts/devices/ear.h"
#include "tests/hosts/devices/stage.h"

namespace tutti::test {
namespace {

class PulseStage : public Stage {
public:
    PulseStage() { startPulse(); }
    PulseStage(const PulseStage&) = delete;
    PulseStage& operator=(const PulseStage&) = delete;
    ~PulseStage() { tutti.reset(); }

    void startPulse(const std::string& channels = "2") {
        pulse_ = std::make_unique<Process>(
            Words{
                "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
                "--disable-shm", "--realtime=no", "--high-priority=no", "-L",
                "module-null-sink sink_name=n rate=48000 norewinds=1 channels=" + channels, "-L",
                "module-native-protocol-unix auth-anonymous=1 socket=" + (folder / "pulse.socket").string()},
            options());
        REQUIRE(waitUntil([&] { return runProcess({"pactl", "info"}, options()).exitCode == 0; }));
        ear_ = Ear::onSink("n", options());
    }

    void killPulse() {
        pulse_->signal(SIGKILL);
        pulse_->wait();
    }

    bool comesToPlay(double hertz) const { return ear_->comesToHear(hertz); }

    JackServer jack;

private:
    std::unique_ptr<Process> pulse_;
    std::unique_ptr<Ear> ear_;
};

TEST_CASE_FIXTURE(PulseStage, "MIDI from JACK gives the right pitch, and outlives either server") {
    std::string system = "PulseAudio";
    Words words{"--midi", "jack", "--period", "1024", "--periods", "8"};
    SUBCASE("on PulseAudio") {
        words.insert(words.end(), {"--audio", "pulseaudio", "--device", "null out"});
    }
    SUBCASE("on ALSA") {
        system = "ALSA";
        folder.write("alsa.conf", "pcm.default { type pulse }\nctl.default { type pulse }\n");
        words.insert(words.end(), {"--audio", "alsa", "--rate", "44100"});
    }
    startLive(words);
    CHECK(mentions(tutti->errors(), "Sound: " + system));
    {
        JackProbe probe;
        probe.plug(true);
        await("MIDI: connected keyboard");
        probe.play({}, 1024);
        // SysEx gets through: the master tuning goes up a fifth.
        probe.play({{0, {0xF0, 0x7F, 0x7F, 0x04, 0x04, 0x00, 0x47, 0xF7}}}, 1);
        probe.play(heldNote(62), 1);
        CHECK(comesToPlay(441));

        killPulse();
        await("lost " + system);
        startPulse();
        await("Reopened " + system);
        CHECK(comesToPlay(441));

        if (system == "ALSA") {
            return stopLive();  // the rest is about MIDI
        }
        probe.unplug();
        CHECK(comesToPlay(0));
        probe.plug(false);
        probe.playInto("tutti:midi_00");
        probe.play(heldNote(74), 1);
        CHECK(comesToPlay(882));
    }
    jack.stop(SIGKILL);
    await("lost MIDI input");
    CHECK(comesToPlay(0));
    // libjack can leave a program's second client deaf if another, here jack_wait, closes while it opens.
    tutti->signal(SIGSTOP);
    jack.start();
    tutti->signal(SIGCONT);
    JackProbe probe;
    probe.plug(false);
    probe.playInto("tutti:midi_00");
    probe.play(heldNote(50), 1);
    CHECK_MESSAGE(comesToPlay(220.5), tutti->errors());
    stopLive();
}

TEST_CASE_FIXTURE(PulseStage, "outputs are listed and chosen by name, and one channel is enough") {
    killPulse();
    startPulse("1");
    CHECK(mentions(runProcess({TUTTI_PROGRAM, "devices"}, options()).output,
                   "Null Output (48000 Hz, the default)"));
    const Finished unknown = runProcess(command("live", {"--audio", "pulse", "--device", "Tuba"}), options());
    CHECK(unknown.exitCode == 1);
    CHECK(mentions(unknown.errors, "no free output is called 'Tuba'"));

    startLive({"--audio", "pipewire", "--midi", "jack", "--period", "1024", "--periods", "8"});
    JackProbe probe;
    probe.plug(false);
    probe.playInto("tutti:midi_00");
    probe.play(heldNote(69), 1);
    CHECK(comesToPlay(441));
    stopLive();
}

}  // namespace
}  // namespace tutti::test
