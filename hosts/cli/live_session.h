#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/settings/settings.h"
#include "hosts/cli/synth_options.h"

namespace tutti::shell {
class Shell;
}

namespace tutti::cli {

/// What `tutti live`, `tutti play` and FluidSynth's flags ask of a session on the sound card.
struct LiveOptions {
    /// The audio.* and midi.* settings choose the devices; midi.driver=none opens no input. Unless
    /// synth.sample-rate is given, the device's own rate is used.
    engine::Settings settings;
    /// The top of the stack last. If empty, the default bank.
    std::vector<BankChoice> banks;
    /// Played at once, in order. One that cannot be read is reported and skipped.
    std::vector<std::filesystem::path> songs;
    /// Where the first song starts, in seconds.
    double start = 0;
    /// A factor on the songs' own tempo.
    double tempo = 1;
    /// How often the songs are played; -1 is for ever.
    int loops = 1;
    /// Whether shell commands are read from standard input. The end of input ends the session only if
    /// that is a terminal.
    bool shell = true;
    /// Whether the session ends once the songs have died away, or at once if there are none.
    bool exitAfterSongs = false;
    /// Print only warnings and errors.
    bool quiet = false;
    /// Whether the shell is served over TCP, on shell.address and shell.port.
    bool server = false;
    /// Whether piped commands are echoed after a prompt, and their end has the effect of `exitAfterSongs`
    /// unless there is a server. Input without any line, as a service has, still ends nothing.
    bool fluidSynthPipes = false;
    /// Whether the ports on ALSA's sequencer are named as FluidSynth names them.
    bool fluidSynthPorts = false;
    /// If set, it runs once there is sound, before the songs start.
    std::function<void(const shell::Shell&)> prepare;
    /// `[ADDRESS:]PORT` to serve OSC on, and whether other machines may name files there.
    std::optional<std::string> osc;
    bool oscRemoteFiles = false;
    /// Whether it has a window, whose closing ends it.
    bool window = false;
    /// A file of MIDI bindings to start with.
    std::optional<std::string> bindings;
};

// These three are in the live module, and the program reaches them through loadLiveModule().

/// Plays until the shell quits, the songs end or a signal arrives, and returns the exit code. Throws
/// if a bank cannot be read or no device opens.
int runLiveSession(const LiveOptions& options);

/// What `tutti devices` prints.
std::string deviceList();
/// What `tutti live --osc-ports` prints: JSON or Markdown.
std::string oscPortList(bool json);

}  // namespace tutti::cli
