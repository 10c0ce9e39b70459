// `tutti live`, `tutti play` and `tutti devices`.

#include <fmt/format.h>

#include <cmath>

#include "engine/files/file_kind.h"
#include "engine/synth/synth.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/live_module.h"

namespace tutti::cli {
namespace {

using engine::Param;

void checkPlayback(const LiveOptions& options) {
    if (!std::isfinite(options.start) || options.start < 0) {
        throw UsageError(fmt::format("--start cannot be {}: it is a time in seconds, from 0", options.start));
    }
    if (std::isnan(options.tempo) || options.tempo < midi::Player::kMinMultiplier ||
        options.tempo > midi::Player::kMaxMultiplier) {
        throw UsageError(fmt::format("--tempo cannot be {}: it is a factor from {} to {}", options.tempo,
                                     midi::Player::kMinMultiplier, midi::Player::kMaxMultiplier));
    }
    if (options.loops < 1 && options.loops != -1) {
        throw UsageError(
            fmt::format("--loops cannot be {}: it is at least 1, or -1 for ever", options.loops));
    }
}

/// Adds what `live` and `play` share to `parser`, and parses. False if it printed the help instead.
bool parseLiveOptions(OptionParser& parser, Arguments arguments, LiveOptions& options) {
    std::vector<std::string> files;
    std::optional<std::string> device;
    parser.add("files", "FILE", files, "Songs to play in order, and banks to stack on those of --font.");
    SynthOptions synth(parser);
    synth.addShorthand("-a,--audio", "SYSTEM", Param::AudioDriver);
    parser.add("--device", "NAME", device, "Any ALSA name, or part of an output's name in `tutti devices`.");
    synth.addShorthand("--period", "FRAMES", Param::PeriodSize);
    synth.addShorthand("--periods", "N", Param::Periods);
    synth.addShorthand("-m,--midi", "SYSTEM", Param::MidiDriver);
    synth.addShorthand("--source", "NAME", Param::MidiSource);
    parser.add("--start", "SECONDS", options.start, "Begin this far into the first song.");
    parser.add("--tempo", "FACTOR", options.tempo, "Play faster or slower.");
    parser.add("--loops", "N", options.loops, "Play the songs N times, without gaps; -1 is for ever.");
    synth.addNoLoopPoints();
    if (!parser.parse(arguments)) {
        return false;
    }
    checkPlayback(options);

    options.settings = synth.settings();
    if (device) {
        options.settings.set(Param::AlsaDevice, *device);
        options.settings.set(Param::PulseDevice, *device);
    }
    options.banks = synth.banks();
    for (const std::string& file : files) {
        if (engine::looksLikeBank(file)) {
            options.banks.push_back({file});
        } else {
            options.songs.emplace_back(file);
        }
    }
    options.quiet = synth.quiet();
    return true;
}

}  // namespace

int liveCommand(Arguments arguments) {
    OptionParser parser("live", "Plays from MIDI keyboards on the sound card, until `quit` or Ctrl-C.");
    LiveOptions options;
    bool noShell = false;
    parser.addFlag("--no-shell", noShell, "Read no commands from standard input.");
    parser.addFlag("--window", options.window, "Open a window, with the set-up that it last had.");
    std::optional<std::string> portFormat;
    parser.add("--bindings", "FILE", options.bindings,
               "Start with the MIDI bindings that `bindings_save` wrote.");
    parser.add("--osc", "PORT", options.osc, "Serve OSC on this UDP port of loopback, or on ADDRESS:PORT.");
    parser.addFlag("--osc-remote-files", options.oscRemoteFiles, "Let other machines name files over OSC.");
    parser.add("--osc-ports", "FORMAT", portFormat, "Print the OSC ports as json or markdown, and exit.");
    if (!parseLiveOptions(parser, arguments, options)) {
        return 0;
    }
    if (portFormat) {
        if (portFormat != "json" && portFormat != "markdown") {
            throw UsageError(fmt::format("--osc-ports cannot be {}: it is json or markdown", *portFormat));
        }
        fmt::print("{}", loadLiveModule().oscPortList(portFormat == "json"));
        return 0;
    }
    options.shell = !noShell;
    return loadLiveModule().run(options);
}

int playCommand(Arguments arguments) {
    OptionParser parser("play", "Plays songs on the sound card. A MIDI keyboard can play along.");
    LiveOptions options{.shell = false, .exitAfterSongs = true};
    if (!parseLiveOptions(parser, arguments, options)) {
        return 0;
    }
    if (options.songs.empty()) {
        throw UsageError("name a song to play (see `tutti play --help`)");
    }
    return loadLiveModule().run(options);
}

int devicesCommand(Arguments arguments) {
    OptionParser parser("devices", "Lists the sound outputs and MIDI sources that can be reached now.");
    if (parser.parse(arguments)) {
        fmt::print("{}", loadLiveModule().deviceList());
    }
    return 0;
}

}  // namespace tutti::cli
