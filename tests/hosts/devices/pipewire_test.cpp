// A real PipeWire, with its session manager and its stand-ins for JACK and PulseAudio.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>
#include <deque>

#include "tests/hosts/devices/ear.h"
#include "tests/hosts/devices/stage.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

namespace fs = std::filesystem;

class PipeWireStage : public Stage {
public:
    PipeWireStage() {
        const char* unpacked = std::getenv("TUTTI_SERVERS");
        REQUIRE_MESSAGE(unpacked != nullptr, "this must run under scripts/with-servers");
        const fs::path share = fs::path(unpacked) / "usr/share";
        libraries_ = std::getenv("TUTTI_SERVER_LIBRARIES");
        // Without the other plug-ins it cannot reach this machine's cards, cameras or radio.
        create_directory(folder / "spa");
        for (const char* plugin : {"support", "audioconvert", "audiomixer", "control"}) {
            create_directory_symlink(libraries_ / "spa-0.2" / plugin, folder / "spa" / plugin);
        }
        const std::string bus = "unix:path=" + (folder / "bus").string();
        environment = {"SPA_PLUGIN_DIR=" + (folder / "spa").string(),
                       "PIPEWIRE_MODULE_DIR=" + (libraries_ / "pipewire-0.3").string(),
                       "PIPEWIRE_CONFIG_DIR=" + (share / "pipewire").string(),
                       "WIREPLUMBER_MODULE_DIR=" + (libraries_ / "wireplumber-0.4").string(),
                       "WIREPLUMBER_CONFIG_DIR=" + (share / "wireplumber").string(),
                       "WIREPLUMBER_DATA_DIR=" + (share / "wireplumber").string(),
                       "DBUS_SESSION_BUS_ADDRESS=" + bus,
                       "PULSE_SERVER=unix:" + (folder / "native").string(),
                       "XDG_STATE_HOME=" + folder.path().string(),
                       "PIPEWIRE_RUNTIME_DIR",
                       "PIPEWIRE_REMOTE",
                       "PIPEWIRE_LATENCY"};
        const auto configuration = folder.write(
            "bus.conf",
            "<busconfig><listen>" + bus +
                R"(</listen><policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>)");
        serve({"dbus-daemon", "--nofork", "--config-file=" + configuration.string()},
              [&] { return exists(folder / "bus"); });
        serve({"pipewire"}, [&] { return exists(folder / "pipewire-0"); });
        serve({"wireplumber"}, [&] { return mentions(run({"pw-metadata", "-n", "default"}), "Found"); });
        plugSink("headset");
        serve({"pipewire-pulse"}, [&] { return mentions(run({"pactl", "get-default-sink"}), "headset"); });
        ear = Ear::onSink("headset", options());
    }
    PipeWireStage(const PipeWireStage&) = delete;
    PipeWireStage& operator=(const PipeWireStage&) = delete;
    ~PipeWireStage() {
        tutti.reset();
        ear.reset();
        while (!servers_.empty()) {
            servers_.pop_back();
        }
    }

    std::string run(const Words& words) const { return runProcess(words, options()).output; }

    /// It has no description, which RtAudio alone does not survive.
    void plugSink(const std::string& name) const {
        run({"pw-cli", "create-node", "adapter",
             fmt::format("{{ factory.name=support.null-audio-sink node.name={} media.class=Audio/Sink "
                         "object.linger=true audio.position=[FL FR] }}",
                         name)});
        REQUIRE(waitUntil([&] { return mentions(run({"pw-link", "-i"}), name + ":playback_FR"); }));
    }
    void unplugSink(const std::string& name) const { run({"pw-cli", "destroy", name}); }
    void force(const std::string& what, int value) const {
        run({"pw-metadata", "-n", "settings", "0", "clock.force-" + what, std::to_string(value)});
    }

    /// Plays one long note of 882 Hz, in a program that the song chose at its start. `jack` does what pw-jack
    /// does.
    void playSong(bool jack, const Words& variables = {}) {
        const BankSpec bank{.presets = {{}, {.program = 5, .zones = {{{{banks::Gen::CoarseTune, 12}}}}}}};
        ProcessOptions made = options();
        made.pipedInput = true;
        made.environment.insert(made.environment.end(), variables.begin(), variables.end());
        if (jack) {
            made.environment.push_back(fmt::format(
                "LD_LIBRARY_PATH={}:{}", (libraries_ / "pipewire-0.3/jack").string(), libraries_.string()));
            made.environment.emplace_back("JACK_DEFAULT_SERVER");
        }
        tutti = std::make_unique<Process>(
            command("live", {folder.write("two.sf2", bank.bytes()),
                             folder.write("song.mid", SongBuilder().program(5).note(69, 3000).bytes()),
                             "--period", "1024", "--periods", "8"}),
            made);
        await(jack ? "Sound: JACK" : "Sound: PulseAudio");
    }

    /// Waits until the last line about the sound holds the text.
    bool comesToRunAt(const std::string& text) const {
        return waitUntil([&] {
            const std::string errors = tutti->errors();
            return mentions(errors.substr(errors.rfind("Sound: JACK")), text);
        });
    }

    std::unique_ptr<Ear> ear;

private:
    void serve(const Words& words, const std::function<bool()>& ready) {
        Process& server = servers_.emplace_back(words, options());
        const bool up = waitUntil([&] { return !server.running() || ready(); }) && server.running();
        REQUIRE_MESSAGE(up, words[0], ": ", server.errors());
    }

    fs::path libraries_;
    std::deque<Process> servers_;
};

TEST_CASE_FIXTURE(PipeWireStage,
                  "under pw-jack it follows every change of quantum and rate, and the song plays on") {
    playSong(true);
    CHECK(ear->comesToHear(882));
    for (int round = 0; round < 5; ++round) {
        for (const int quantum : {64, 2048, 0}) {
            force("quantum", quantum);
            CHECK((quantum == 0 || comesToRunAt(fmt::format("periods of {} frames", quantum))));
        }
        for (const int rate : {44100, 48000}) {
            force("rate", rate);
            REQUIRE_MESSAGE(comesToRunAt(fmt::format("{} Hz", rate)), tutti->errors());
            CHECK(ear->comesToHear(882));
        }
    }
    CHECK_FALSE(mentions(tutti->errors(), "lost"));
    stopLive();
}

TEST_CASE_FIXTURE(PipeWireStage,
                  "a rate in PIPEWIRE_LATENCY that the graph does not have is no reason to reconnect") {
    REQUIRE(ear->awaitStart());
    playSong(true, {"PIPEWIRE_LATENCY=256/44100"});
    CHECK(comesToRunAt("48000 Hz"));
    CHECK(ear->comesToHear(882));
    CHECK_FALSE(mentions(tutti->errors(), "lost"));
    stopLive();
}

TEST_CASE_FIXTURE(PipeWireStage, "under pw-jack, when its sink goes it says so and takes another") {
    playSong(true);
    CHECK(ear->comesToHear(882));
    SUBCASE("that is there") {
        plugSink("speakers");
        unplugSink("headset");
    }
    SUBCASE("that comes later") {
        unplugSink("headset");
        await("has gone");
        plugSink("speakers");
    }
    await("the output headset has gone");
    await("Sound: connected speakers");
    CHECK(Ear::onSink("speakers", options())->comesToHear(882));
    stopLive();
}

TEST_CASE_FIXTURE(PipeWireStage,
                  "without pw-jack it plays through a change of rate and of sink, and says how to get MIDI") {
    playSong(false);
    CHECK(mentions(tutti->errors(), "pw-jack tutti"));
    CHECK(ear->comesToHear(882));
    force("rate", 44100);
    CHECK(ear->comesToHear(882));
    plugSink("speakers");
    unplugSink("headset");
    CHECK(Ear::onSink("speakers", options())->comesToHear(882));
    stopLive();
}

}  // namespace
}  // namespace tutti::test
