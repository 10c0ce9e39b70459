// A command file, line by line through the shell. The session is that of a client on another machine, so
// no line can name a file, and time passes only by rendering, so none can sleep.

#include "hosts/osc/control/surface_commands.h"
#include "hosts/shell/shell.h"
#include "tests/fuzz/rig.h"

namespace tutti::test::fuzz {
namespace {

class RigSession final : public shell::Session {
public:
    RigSession(Rig& rig, bool local) : rig_(rig), local_(local) {}

    bool mayNameFiles() const override { return local_; }

private:
    static constexpr int kMostWaits = 12;

    void deliver(shell::Stream /*stream*/, std::string_view text) override {
        require(text.find('\x1B') == std::string_view::npos, "replies hold no escape sequences");
    }

    bool await(Until event, shell::Milliseconds time) override {
        if (time.count() == 0 && event == Until::Stop) {
            return false;  // between the lines of a file
        }
        if (++waits_ > kMostWaits) {
            return true;
        }
        rig_.render(kBlockFrames + 36);
        return event == Until::StopOrEnter && waits_ % 3 == 0;
    }

    Rig& rig_;
    const bool local_;
    int waits_ = 0;
};

/// All commands, with a `load` that reads the rig's bank whatever file it is given.
shell::Shell shellOf(Rig& rig) {
    shell::Shell shell(rig.synth());
    osc::addSurfaceCommands(shell, rig.surface());
    shell::Command load = *shell.find("load");
    load.handler = [&rig, real = load.handler](const shell::Call& call) {
        call.require(1);
        std::vector<std::string> arguments(call.arguments.begin(), call.arguments.end());
        arguments.front() = sharedBank()->source();
        RigSession local(rig, true);
        real({call.shell, local, call.name, arguments});
    };
    shell.add(load);
    return shell;
}

Noise runShell(Input input) {
    return unlessRefused<ReadError>([&] {
        const TextFile file(textOf(input), "input");
        Rig& rig = Rig::forCommands();
        // What it refers to is built anew in the same place.
        osc::ControlSurface& surface = rig.surface();
        static const shell::Shell shell = shellOf(rig);
        RigSession session(rig, false);
        shell.source(session, file);
        surface.settle();
        rig.render(kBlockFrames);
        return rig.finish();
    });
}

std::vector<Bytes> shellSeeds() {
    std::vector<std::string> scripts{
        "router_clear\nrouter_begin note\nrouter_chan 0 7 0 9\nrouter_par1 0 127 0.5 12\nrouter_end\n",
        "tuning \"my own\" 0 0\ntune 0 0 60 6050.5\nsettuning 0 0 0\nnoteon 0 60 90\ndumptuning 0 0\n",
        "set synth.reverb.room-size 0.9\nget synth.gain\ninfo synth.polyphony\nundo\nredo\n# done\r\nquit\n",
        "learn synth.gain 0 0.5\ncc 0 20 64\nbindings\nunbind all\n",
        "player_loop -1\nplayer_start\nsleep 1\nplayer_seek 100\nplayer_tempo_bpm 900\nsleep 1\n",
        "resetbasicchannels\nsetbasicchannels 0 3 2 4 0 4\nsetlegatomode 0 1\ncc 0 65 127\nnoteon 0 72 90\n",
        "prof_set_notes 3 0 0\nprof_start 1 5\ntest --help\n",
    };
    // Every command, with a number for each word of its usage.
    const shell::Shell shell = shellOf(Rig::forCommands());
    int count = 0;
    for (const shell::Command& command : shell.commands()) {
        std::string& script = count++ % 6 == 0 ? scripts.emplace_back() : scripts.back();
        script += command.name + (command.usage.empty() ? "" : " 1");
        for (const char letter : command.usage) {
            script += letter == ' ' ? " 0" : "";
        }
        script += '\n';
    }
    // The first makes more notes than the ring holds, so it has to wait for rendering without the lock.
    std::vector<Bytes> seeds{bytesOf("prof_set_notes 999 0 0\nprof_start 1 5\nnoteon 0 60 100\n")};
    for (const std::string& script : scripts) {
        seeds.push_back(bytesOf("noteon 0 60 100\nsleep 10\n" + script));
    }
    return seeds;
}

}  // namespace

Target shellTarget() {
    return {"shell", runShell, shellSeeds};
}

}  // namespace tutti::test::fuzz
