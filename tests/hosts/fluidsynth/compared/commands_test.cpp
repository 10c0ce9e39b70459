// The command handler, the shell and the server. tests/hosts/shell compares the commands themselves.
#include <fcntl.h>

#include <utility>

#include "tests/hosts/fluidsynth/compared/compared.h"
#include "tests/hosts/shell/shell_client.h"

namespace tutti::test {
namespace {

using namespace fluid;

struct ComparedCommands : Compared {
    ComparedCommands() {
        fluid_settings_setstr(settings, "shell.prompt", "? ");
        startDry();
        router = new_fluid_midi_router(settings, fluid_synth_handle_midi_event, synth);
        handler = new_fluid_cmd_handler(synth, router);
    }
    ComparedCommands(const ComparedCommands&) = delete;
    ComparedCommands& operator=(const ComparedCommands&) = delete;
    ~ComparedCommands() {
        delete_fluid_cmd_handler(handler);
        delete_fluid_midi_router(router);
    }

    /// What it prints, and its result.
    std::string command(const std::string& line) const {
        int result = 0;
        const std::string printed =
            printedBy([&] { result = fluid_command(handler, line.c_str(), fluid_get_stdout()); });
        return printed + shown(result);
    }

    FluidRouter* router = nullptr;
    FluidCommands* handler = nullptr;
};

TEST_CASE_FIXTURE(ComparedCommands, "commands reach the synthesizer, the settings and the router") {
    for (const char* line :
         {"", "# nothing", "echo hello", "nonsense", "inst 1", "prog 0 1", "gain 0.5",
          "set synth.polyphony 99", "get synth.polyphony", "get audio.jack.id", "info synth.gain", "cc 0 7",
          "router_clear", "router_begin note", "router_par1 0 127 1 5", "router_end", "quit"}) {
        CAPTURE(std::string(line));
        SAME(command(line));
    }
    SAME(fluid_synth_get_polyphony(synth));
    fluid_midi_router_handle_midi_event(router, midiEvent(0x90, 60, 100).get());
    WITHIN(kCents, cents());
    WITHIN(kDecibels, level());
    CHECK(command("load " + bank).starts_with("loaded SoundFont has ID 2"));
    SAME(fluid_sfont_get_id(fluid_synth_get_sfont(synth, 0)));
    SAME(command("unload 1"));
    SAME(fluid_synth_get_sfont_by_id(synth, 1));
}

TEST_CASE_FIXTURE(
    ComparedCommands,
    "a handler without a synthesizer takes the settings from a file, and one with a player moves it") {
    const std::string path = folder.write("commands", "set synth.midi-channels 32\ncc 0 7 11\necho done\n");
    FluidCommands* early = new_fluid_cmd_handler2(settings, nullptr, nullptr, nullptr);
    SAME(printedBy([&] { SAME(fluid_source(early, path.c_str())); }));
    SAME(got<int>(fluid_settings_getint, settings, "synth.midi-channels"));
    SAME(got<int>(fluid_synth_get_cc, synth, 0, 7));
    SAME(fluid_source(early, "no such file"));
    delete_fluid_cmd_handler(early);

    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(player, song.c_str());
    fluid_player_play(player);
    hear(0.2);
    delete_fluid_cmd_handler(
        std::exchange(handler, new_fluid_cmd_handler2(settings, synth, nullptr, player)));
    for (const char* line : {"player_stop", "player_cont", "player_tempo_bpm 60"}) {
        command(line);
        hear(0.05);
        SAME(std::vector{fluid_player_get_status(player), fluid_player_get_bpm(player)});
    }
    SAME(printedBy([&] { fluid_command(handler, "router_clear", fluid_get_stdout()); }));
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(ComparedCommands, "a shell reads a descriptor, in a thread or not, or standard input") {
    const std::string path = folder.write("commands", "echo one\ncc 0 7 11\nquit\necho never\n");
    for (const int inThread : {0, 1}) {
        const int input = open(path.c_str(), O_RDONLY | O_CLOEXEC);
        fluid_synth_cc(synth, 0, 7, 100);
        SAME(printedBy([&] {
            FluidShell* shell = new_fluid_shell(settings, handler, input, fluid_get_stdout(), inThread);
            CHECK(waitUntil([] { return readFile("/proc/self/fd/1").ends_with("cheers!\n"); }));
            delete_fluid_shell(shell);
        }));
        SAME(got<int>(fluid_synth_get_cc, synth, 0, 7));
        close(input);
    }
    REQUIRE(std::freopen(path.c_str(), "r", stdin) != nullptr);
    SAME(fluid_get_stdin());
    SAME(printedBy([&] { fluid_usershell(settings, handler); }));
    char text[200];
    SAME(fluid_get_userconf(text, sizeof text));
    SAME(fluid_get_sysconf(text, sizeof text));
}

// FluidSynth's server would listen on every address of the machine, so only Tutti's is started.
TEST_CASE_FIXTURE(ComparedCommands, "the server takes commands on loopback") {
    CHECK((onPeer() || fluid_server_join(nullptr) == kFailed));
    for (int version = 1; version <= 2 && !onPeer(); ++version) {
        int port = 0;
        fluid_settings_setint(settings, "shell.port", port);
        FluidServer* server = version == 1 ? new_fluid_server(settings, synth, router)
                                           : new_fluid_server2(settings, synth, router, nullptr);
        REQUIRE(server != nullptr);
        fluid_settings_getint(settings, "shell.port", &port);
        CHECK(new_fluid_server(settings, synth, router) == nullptr);
        CHECK(ShellClient(port).ask(fmt::format("cc 0 7 {}\necho set\n", version)) == "set\n");
        CHECK(got<int>(fluid_synth_get_cc, synth, 0, 7) == fmt::format("0 {}", version));
        delete_fluid_server(server);
    }
}

}  // namespace
}  // namespace tutti::test
