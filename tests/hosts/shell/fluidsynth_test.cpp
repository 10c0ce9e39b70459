// The program under FluidSynth's flags, and its shell on pipes and on a terminal.

#include <doctest/doctest.h>

#include <csignal>
#include <regex>
#include <sstream>

#include "tests/hosts/cli/workspace.h"
#include "tests/hosts/devices/stage.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

using doctest::Contains;

/// Adds `high.sf2`, which sounds an octave above `bank.sf2`.
struct FlagsWorkspace : Workspace {
    FlagsWorkspace() { write("high.sf2", oneZoneBank({}, {}, {.rootKey = 57}).bytes()); }

    Sound fast(const std::string& arguments) const {
        expect("tutti -qni -R0 -C0 -O float -F fast.wav " + arguments, 0);
        return sound("fast.wav");
    }
    Sound configured(std::string_view commands, const std::string& files = "bank.sf2 song.mid") const {
        write("commands", commands);
        return fast("-f commands " + files);
    }
    /// Checks that both programs print the same.
    void compare(const std::string& arguments) const {
        // Version 2.4 says more when it has loaded a bank.
        const std::string theirs = std::regex_replace(expect("exec fluidsynth " + arguments, 0).output,
                                                      std::regex(" and bankofs=-?[0-9]+"), "");
        const std::string ours = expect("exec tutti " + arguments, 0).output;
        std::istringstream theirLines(theirs);
        std::istringstream ourLines(ours);
        for (std::string their, our; std::getline(theirLines, their) && std::getline(ourLines, our);) {
            REQUIRE(our == their);
        }
        CHECK(ours.size() == theirs.size());
        CHECK(!ours.empty());
    }
};

TEST_CASE_FIXTURE(FlagsWorkspace, "the shell replies as FluidSynth's does") {
    write("bank.sf2", BankSpec{.presets = {{.name = "First"},
                                           {.name = "Fifth", .program = 5},
                                           {.name = "Variation", .bank = 8, .program = 5},
                                           {.name = "Kit", .bank = 128}}}
                          .bytes());
    compare("-qn -a file bank.sf2 < '" TUTTI_SOURCE_DIR "/tests/hosts/shell/transcript.txt'");
    write("player",
          "player_seek x\nplayer_loop\nplayer_loop 2\nplayer_tempo_bpm 0\nplayer_tempo_int 20\n"
          "player_tempo_int 1 2\nquit\n");
    compare("-qn -a file bank.sf2 song.mid < player");
}

TEST_CASE_FIXTURE(FlagsWorkspace, "-d prints events as FluidSynth does") {
    write("song.mid", SongBuilder()
                          .program(3)
                          .controller(7, 90)
                          .bend(300)
                          .note(60, 0.05)
                          .pressure(5)
                          .keyPressure(60, 7)
                          .endAt(0.1)
                          .bytes());
    compare("-qnid -F a.wav bank.sf2 song.mid");
}

TEST_CASE_FIXTURE(FlagsWorkspace, "every flag and every setting of FluidSynth is accepted") {
    // Each line of its help that lists a flag, and each setting with its default.
    expect(R"(fluidsynth --help | sed -nE 's/^ (-[a-zA-Z](, --[a-z-]+)?).*/\1/p' > flags; tutti --help > help
              test $(wc -l < flags) -gt 20 && while read -r flag; do grep -qe "$flag" help || exit 1; done < flags)",
           0);
    const Finished finished = expect(
        R"(mapfile -t all < <(fluidsynth -o help | sed -nE "s/^([a-z]\S+\.\S+) .*def='?([^]', ]+).*/-o\1=\2/p")
           test ${#all[@]} -gt 50 && tutti -qni "${all[@]}" "${all[@]}" -F a.wav bank.sf2 song.mid)",
        0, "warning: synth.overflow.age is ignored");
    CHECK(finished.errors.find("overflow.age") == finished.errors.rfind("overflow.age"));
    CHECK(sound("a.wav").pitch(0.1, 0.4) == Near{441, 0.5});

    expect("tutti -a oss -m alsa_seq -c2 -z 65536 -G2 -K32 -L2 -p name -jlsqni -E little -F a.wav song.mid",
           0, "audio.driver=oss is ignored");
    expect("tutti -o synth.gian=1", 2, "there is no setting 'synth.gian'");
    expect("tutti rendr song.mid", 2, "rendr is neither a command nor a file");
    CHECK(expect("tutti -a help", 0).output.c_str() == Contains("jack"));
}

TEST_CASE_FIXTURE(FlagsWorkspace, "the usual ways to render work unchanged") {
    expect("tutti -ni bank.sf2 song.mid -F out.wav -r 44100", 0);
    const Sound file = sound("out.wav");
    CHECK(file.rate == 44100);
    CHECK(file.pitch(0.1, 0.4) == Near{441, 0.5});

    write(".fluidsynth", "echo 'this must stay out of the sound'");
    const std::string raw =
        expect("tutti -T raw -F- -r 44100 -i bank.sf2 song.mid", 0, "must stay out").output;
    CHECK(raw.size() == 4 * file.left.size());
    CHECK(contents("out.wav").ends_with(raw));
}

TEST_CASE_FIXTURE(Stage, "the usual ways to play work unchanged") {
    const JackServer server(44100, 1024);
    const std::string bank = folder.write("bank.sf2", BankSpec{}.bytes());
    const auto connections = [&](const char* port) {
        return runProcess({"jack_lsp", "-c", port}, options()).output;
    };
    JackProbe probe;

    SUBCASE("a song") {
        // It lasts until the test has heard it, however slow the machine.
        const std::string song = folder.write("song.mid", SongBuilder().note(69, 600).bytes());
        tutti = std::make_unique<Process>(Words{TUTTI_PROGRAM, "-i", bank, song, "-r", "44100"}, options());
        await("Playing ");
        CHECK(mentions(connections("fluidsynth:left"), "system:playback_1"));
        probe.listenTo("fluidsynth:left");
        CHECK(probe.play({}, 16384).pitch(0.1, 0.35) == Near{441, 2});

        folder.write("song.mid", SongBuilder().note(69, 0.05).bytes());
        CHECK(runProcess({TUTTI_PROGRAM, "-i", bank, song, "-r", "44100"}, options()).exitCode == 0);
    }
    SUBCASE("a server") {
        folder.write(".fluidsynth", "set shell.port 0\n");
        tutti = std::make_unique<Process>(Words{TUTTI_PROGRAM, "-is", "-a", "jack", "-m", "jack", "-j", bank},
                                          options());
        await("TCP port ");
        const std::string said = tutti->errors();
        const std::string port = std::to_string(std::stoi(said.substr(said.find("TCP port ") + 9)));
        const std::string client =
            R"(exec 3<>/dev/tcp/127.0.0.1/$0; printf 'pitch_bend 0 0\nquit\n' >&3; cat <&3)";
        CHECK(runProcess({"bash", "-c", client, port}).output == "cheers!\n");
        CHECK(mentions(connections("fluidsynth-midi:left"), "system:playback_1"));
        probe.plug(false);
        probe.playInto("fluidsynth-midi:midi_00");
        probe.listenTo("fluidsynth-midi:left");
        CHECK(probe.play(heldNote(71), 16384).pitch(0.1, 0.35) == Near{441, 2});
        stopLive();
    }
}

TEST_CASE_FIXTURE(FlagsWorkspace, "-b moves the banks that follow it") {
    CHECK(fast("bank.sf2 high.sf2 song.mid").pitch(0.1, 0.4) == Near{882, 0.5});
    CHECK(fast("bank.sf2 -b 3 high.sf2 song.mid").pitch(0.1, 0.4) == Near{441, 0.5});
    write("third.mid", SongBuilder().bank(3).program(0).note(69, 0.5).bytes());
    CHECK(fast("--bank-offset=3 high.sf2 -b0 bank.sf2 third.mid").pitch(0.1, 0.4) == Near{882, 0.5});
    expect("tutti -b x", 2, "-b cannot be 'x'");
}

TEST_CASE_FIXTURE(FlagsWorkspace, "-f shapes a render") {
    CHECK(largestDifference(configured(""), fast("bank.sf2 song.mid")) == 0);
    CHECK(configured("\xEF\xBB\xBFload high.sf2\r\n", "song.mid").pitch(0.1, 0.4) == Near{882, 0.5});
    CHECK(
        configured("router_clear\nrouter_begin note\nrouter_par1 0 127 1 -12\nrouter_end").pitch(0.1, 0.4) ==
        Near{220.5, 0.5});
    CHECK(configured("set synth.sample-rate 22050", "-r 8000 bank.sf2 song.mid").rate == 22050);
    CHECK(fast("-f <(echo set synth.sample-rate 32000; echo load high.sf2) song.mid").pitch(0.1, 0.4) ==
          Near{882, 0.5});
    const Sound slow = configured("player_tempo_int 0.25\nplayer_loop 2");
    CHECK(slow.seconds() == Near{8, 0.05});
    CHECK(slow.pitch(5.5, 5.9) == Near{441, 0.5});
    CHECK(configured("player_tempo_bpm 240").seconds() == Near{0.5, 0.05});

    expect("tutti -f <(echo player_loop -1) -F a.wav song.mid", 1, "for ever");
    expect("tutti -f nowhere -F a.wav song.mid", 1, "nowhere: No such file");
    expect("tutti -f commands -F commands song.mid", 1, "it is also an input");
    write("commands", "\nset synth.gain loud");
    expect("tutti -f commands -F a.wav song.mid", 2, "commands:2: synth.gain cannot be 'loud'");
}

TEST_CASE_FIXTURE(FlagsWorkspace,
                  "piped commands are heard, and under FluidSynth's flags their end ends the program") {
    expect(
        R"(printf 'noteon 0 69 127\r\nmonitor 0.5' | tutti -n -a file -o audio.file.name=live.wav high.sf2)",
        0);
    const Sound heard = sound("live.wav");
    CHECK(heard.pitch(0, heard.seconds()) == Near{882, 2});
}

TEST_CASE_FIXTURE(FlagsWorkspace, "otherwise the end of input ends nothing") {
    Process live(shellLine("exec tutti live -a null -m none <<< 'get synth.gain'"), options());
    Process service(shellLine("exec tutti -n -a null"), options());
    REQUIRE(live.waitForText("0.200\n"));
    REQUIRE(service.waitForText("> "));
    CHECK_FALSE(live.wait(Timeout(500)));
    for (Process* process : {&live, &service}) {
        CHECK(process->running());
        process->signal(SIGTERM);
        CHECK(process->wait() == 0);
    }
    CHECK(live.output() == "0.200\n");
}

TEST_CASE_FIXTURE(FlagsWorkspace, "on a terminal the shell completes, remembers and shows meters") {
    ProcessOptions typing = options();
    typing.pipedInput = true;
    typing.environment.insert(typing.environment.end(), {"TERM=xterm", "XDG_STATE_HOME", "SHELL=/bin/sh"});
    const std::vector<std::string> command =
        shellLine("exec script -qefc 'tutti live -a null -m none; echo ended $?; stty -a' /dev/null");
    /// Types once a prompt has followed `after`, and so libedit has the terminal.
    const auto type = [](Process& terminal, std::string_view after, std::string_view keys) {
        REQUIRE(waitUntil([&] {
            const std::string screen = terminal.output();
            return screen.find("> ", screen.find(after)) != std::string::npos;
        }));
        terminal.write(keys);
    };

    Process first(command, typing);
    type(first, "topics", "noteon 0 69 127\n");
    type(first, "127", "moni\t\n");
    REQUIRE(first.waitForText("chan 0   ####"));
    first.write("\n");
    type(first, "1 voices", "get synth.pol\t\n");
    type(first, "256\r\n", "\x04");
    CHECK(first.wait() == 0);
    CHECK(first.output().c_str() == Contains("ended 0"));
    CHECK(first.output().c_str() == Contains(" icanon "));

    Process second(command, typing);
    type(second, "topics", "\x10\n");
    type(second, "256\r\n", "quit\n");
    CHECK(second.wait() == 0);
}

}  // namespace
}  // namespace tutti::test
