// Debian's own programs, each run on FluidSynth's library and through `tutti run`. docs/fluidsynth.md has the
// figures that this prints.
#include <fmt/format.h>

#include <thread>

#include "tests/engine/api/reference.h"
#include "tests/hosts/devices/stage.h"
#include "tests/hosts/shell/shell_client.h"
#include "tests/support/near.h"
#include "tests/support/screen.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

constexpr const char* kGeneralMidi = "/usr/share/sounds/sf2/TimGM6mb.sf2";

/// Four seconds of piano, bass and drums.
SongBuilder bandSong() {
    SongBuilder song;
    song.channel(1).program(33);
    for (int beat = 0; beat < 16; ++beat) {
        song.at(0.25 * beat).channel(0).note(60 + beat * 5 % 19, 0.4, 60 + 4 * beat);
        song.channel(1).note(36 + beat % 5, 0.2, 100).channel(9).note(beat % 2 == 0 ? 36 : 38, 0.1, 90);
    }
    return song;
}

Sound fromOnset(Sound sound) {
    const auto onset = std::ranges::find_if(sound.left, [](float sample) { return std::abs(sample) > 2e-3; });
    sound.left.erase(sound.left.begin(), onset);
    return sound;
}

class Programs : public Stage {
public:
    /// `record` is given the words that start a program on one library or the other.
    void compare(const char* name, double seconds, const std::function<Sound(const Words&)>& record) {
        const Sound theirs = fromOnset(record({}));
        const Sound ours = fromOnset(record({TUTTI_PROGRAM, "run"}));
        REQUIRE(theirs.level(0, seconds) > -50);
        CHECK((ours.left != theirs.left));
        double widest = 0;
        for (int half = 0; half < 2 * seconds; ++half) {
            const double from = 0.5 * half;
            widest =
                std::max(widest, std::abs(ours.level(from, from + 0.5) - theirs.level(from, from + 0.5)));
        }
        const double louder = ours.level(0, seconds) - theirs.level(0, seconds);
        const double sharper = centsBetween(theirs.pitch(0.05, 0.25), ours.pitch(0.05, 0.25));
        fmt::print("{}: {:+.2f} dB, at most {:.2f} dB in a half second, {:+.1f} cents\n", name, louder,
                   widest, sharper);
        CHECK(louder == Near{0.4, 0.6});
        CHECK(widest < 2);
        CHECK(sharper == Near{0, 4});
    }

    /// For a program that writes `out` and ends.
    void compareFiles(const char* name, double seconds, const Words& words) {
        compare(name, seconds, [&](const Words& launcher) {
            std::filesystem::remove(out);
            const Finished run = runProcess(joined(launcher, words), options());
            REQUIRE_MESSAGE(run.exitCode == 0, run.output, run.errors);
            return readSoundFile(out).sound;
        });
    }

    /// Two notes on the vibraphone, with a bend.
    static Sound playOn(JackProbe& probe, const std::string& client) {
        probe.listenTo(client + ":left");
        return probe.play({{0, {0xC0, 11}},
                           {100, {0xE0, 0, 80}},
                           {200, {0x90, 69, 110}},
                           {30000, {0x80, 69, 0}},
                           {30000, {0x90, 64, 80}}},
                          60000);
    }

    const std::string out = folder / "out.wav";
};

TEST_CASE_FIXTURE(Programs, "fluidsynth renders a file, with a command file") {
    compareFiles("fluidsynth -F", 4,
                 {"fluidsynth", "-ni", "-F", out, "-r", "48000", "-f",
                  folder.write("commands", "set synth.gain 0.4\ncc 1 7 80\nrev_setlevel 0.5\n"), kGeneralMidi,
                  folder.write("song.mid", bandSong().bytes())});
}

TEST_CASE_FIXTURE(Programs, "fluidsynth plays live on JACK, with its shell") {
    const JackServer server;
    compare("fluidsynth on JACK", 1, [&](const Words& launcher) {
        JackProbe probe;
        probe.plug(false);
        ProcessOptions piped = options();
        piped.pipedInput = true;
        Process program(
            joined(launcher, {"fluidsynth", "-a", "jack", "-m", "jack", "-r", "48000", kGeneralMidi}), piped);
        program.write("gain 0.5\ninst 1\n");
        REQUIRE_MESSAGE(program.waitForText("000-011 Vibraphone"), program.errors());
        probe.playInto("fluidsynth-midi:midi_00");
        const Sound sound = playOn(probe, "fluidsynth-midi");
        program.write("quit\n");
        CHECK(program.wait() == 0);
        return sound;
    });
}

// On its own library it would listen on every address of the machine.
TEST_CASE_FIXTURE(Programs, "fluidsynth serves its shell, and stays while it does") {
    const int port = ShellClient::unusedPort();
    Process program({TUTTI_PROGRAM, "run", "fluidsynth", "-nis", "-a", "file", "-o", "audio.file.name=" + out,
                     "-o", fmt::format("shell.port={}", port), kGeneralMidi},
                    options());
    REQUIRE(waitUntil([&] {
        return mentions(readFile("/proc/net/tcp"), fmt::format("0100007F:{:04X} 00000000:0000 0A", port));
    }));
    CHECK(ShellClient(port).ask("channels\n") == "chan 0, Piano 1\n");
    CHECK(program.running());
}

TEST_CASE_FIXTURE(Programs, "LMMS renders a project") {
    const std::string project = folder.write("song.mmp", fmt::format(R"(<?xml version="1.0"?>
        <lmms-project version="1.0" creator="LMMS" creatorversion="1.2.2" type="song">
        <head bpm="120" timesig_numerator="4" timesig_denominator="4" mastervol="100"/>
        <song><trackcontainer type="song"><track type="0" name="Keys">
          <instrumenttrack vol="100" basenote="57"><instrument name="sf2player">
            <sf2player src="{}" bank="0" patch="11" gain="1.5" reverbOn="1" chorusOn="1"/>
          </instrument></instrumenttrack>
          <pattern type="1" pos="0" len="192">
            <note key="57" pos="0" len="96" vol="100"/><note key="50" pos="72" len="120" vol="70"/>
          </pattern>
        </track></trackcontainer></song></lmms-project>)",
                                                                     kGeneralMidi));
    compareFiles("LMMS", 2, {"lmms", "--allowroot", "render", project, "-o", out});
}

TEST_CASE_FIXTURE(Programs, "Csound plays its FluidSynth opcodes") {
    const std::string orchestra = folder.write("song.orc", fmt::format(R"(
        sr = 48000
        ksmps = 32
        nchnls = 2
        0dbfs = 1
        giEngine fluidEngine
        giFont fluidLoad "{}", giEngine, 0
        fluidProgramSelect giEngine, 1, giFont, 0, 11
        fluidProgramSelect giEngine, 2, giFont, 0, 0
        fluidSetInterpMethod giEngine, 1, 7
        instr 1
          fluidNote giEngine, p4, p5, p6
        endin
        instr 2
          fluidCCi giEngine, 2, 7, 90
          aLeft, aRight fluidOut giEngine
          outs aLeft, aRight
        endin
        )",
                                                                       kGeneralMidi));
    compareFiles("Csound", 2,
                 {"csound", "-d", "-W", "-f", "-o", out, orchestra,
                  folder.write("song.sco", "i2 0 3\ni1 0 1 1 69 100\ni1 1 1 2 55 120\n")});
}

TEST_CASE_FIXTURE(Programs, "DSDA-Doom plays the music of Freedoom's first level") {
    constexpr int kSeconds = 6;
    const std::string raw = folder / "out.raw";
    environment = {"SDL_VIDEODRIVER=dummy", "SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=" + raw};
    compare("DSDA-Doom", kSeconds, [&](const Words& launcher) {
        folder.write("out.raw", "");
        const std::string settings = folder.write(
            "doom.cfg",
            fmt::format("snd_midiplayer \"fluidsynth\"\nsnd_soundfont \"{}\"\nsnd_samplerate 44100\n",
                        kGeneralMidi));
        Process game(joined(launcher, {"/usr/games/dsda-doom", "-config", settings, "-iwad",
                                       "/usr/share/games/doom/freedoom1.wad", "-nosfx", "-nomonsters",
                                       "-warp", "1", "1"}),
                     options());
        Sound sound;
        const bool heard = waitUntil([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(500));
            sound = Sound::fromRaw<std::int16_t>(readFile(raw));
            return fromOnset(sound).seconds() > kSeconds;
        });
        REQUIRE_MESSAGE(heard, game.output(), game.errors());
        game.signal(SIGKILL);
        return sound;
    });
}

/// An X server that is as large as Qsynth's list of channels.
class ListScreen {
public:
    using Pixels = std::vector<std::uint32_t>;

    static constexpr int kWidth = 520;
    static constexpr int kHeight = 320;

    std::string display() const { return "DISPLAY=" + screen_.display(); }
    /// Of the list, without its lamps and without the field above it, which blink.
    Pixels list() const { return screen_.pixels(30, 40, kWidth - 30, kHeight - 40); }

    /// Waits until it shows something else, and has done so for a second.
    Pixels listOtherThan(const Pixels& before) const {
        Pixels shown;
        REQUIRE(waitUntil([&] {
            shown = list();
            std::this_thread::sleep_for(std::chrono::seconds(1));
            return shown != before && shown == list();
        }));
        return shown;
    }

private:
    Screen screen_{kWidth, kHeight};
};

TEST_CASE_FIXTURE(Programs, "Qsynth plays on JACK, and its list of channels looks the same") {
    const JackServer server;
    std::vector<ListScreen::Pixels> lists;
    compare("Qsynth", 1, [&](const Words& launcher) {
        const ListScreen screen;
        const ListScreen::Pixels empty = screen.list();
        JackProbe probe;
        probe.plug(false);
        environment = {screen.display(), "TMPDIR=" + folder.path().string()};
        folder.write("rncbc.org/Qsynth.conf",
                     "[Geometry]\nqsynthChannelsForm\\visible=true\n[Options]\nQueryClose=false\n");
        Process program(joined(launcher, {"qsynth", "-a", "jack", "-m", "jack", "-r", "48000", kGeneralMidi}),
                        options());
        const auto look = [&](std::size_t which) {
            if (launcher.empty()) {
                lists.push_back(screen.listOtherThan(which == 0 ? empty : lists[0]));
            } else {
                CHECK(waitUntil([&] { return screen.list() == lists[which]; }));
            }
        };
        probe.playInto("qsynth:midi_00");  // which waits for the engine
        look(0);
        const Sound sound = playOn(probe, "qsynth");
        look(1);
        program.signal(SIGTERM);
        CHECK(program.wait() == 0);
        return sound;
    });
}

}  // namespace
}  // namespace tutti::test
