#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "base/os/atomic_file.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/fluidsynth_dump.h"
#include "hosts/cli/fluidsynth_flags.h"
#include "hosts/cli/interrupt.h"
#include "hosts/cli/live_module.h"
#include "hosts/cli/render_task.h"
#include "hosts/shell/fluidsynth_terms.h"
#include "hosts/shell/startup_file.h"

namespace tutti::cli {
namespace {

using engine::Param;
using Preparation = std::function<void(const shell::Shell&)>;

/// No arguments, or a bare word that names no file, is more likely a slip than a wish for sound.
void refuseMistypedCommand(Arguments arguments) {
    if (std::filesystem::path(arguments.front()).filename() == "fluidsynth") {
        return;
    }
    if (arguments.size() == 1) {
        throw UsageError("name a command, or banks and songs (see `tutti --help`)");
    }
    const std::string_view first = arguments[1];
    std::error_code ignored;
    if (!first.starts_with('-') && first.find_first_of("./") == std::string_view::npos &&
        !std::filesystem::exists(first, ignored)) {
        throw UsageError(fmt::format("{} is neither a command nor a file (see `tutti --help`)", first));
    }
}

std::optional<std::filesystem::path> standingCommandFile() {
    for (const char* name : {shell::kUserCommandFile, shell::kSystemCommandFile}) {
        if (std::error_code ignored; is_regular_file(shell::expandHome(name), ignored)) {
            return shell::expandHome(name);
        }
    }
    return std::nullopt;
}

/// Scripts make connections themselves, by these names.
void assumeFluidSynthDefaults(engine::Settings& settings) {
    const bool jackMidi = settings.text(Param::MidiDriver) == "jack";
    const std::string midiClient =
        settings.given(Param::MidiPortName) ? settings.text(Param::MidiPortName) : "fluidsynth-midi";
    const std::pair<Param, std::string> defaults[] = {
        // Sound and MIDI on JACK share the MIDI client.
        {Param::JackName, jackMidi ? midiClient : "fluidsynth"},
        {Param::JackAutoconnect, settings.text(Param::AudioDriver) == "jack" ? "off" : "on"},
        {Param::MidiAutoconnect, "off"},
        {Param::MidiPortName, jackMidi ? midiClient : fmt::format("FLUID Synth ({})", getpid())}};
    for (const auto& [id, text] : defaults) {
        if (!settings.given(id)) {
            settings.set(id, text);
        }
    }
}

int renderFast(const FluidSynthCall& call, const Preparation& prepare) {
    if (call.songs.empty()) {
        throw UsageError("-F needs a song to render");
    }
    if (std::error_code ignored; call.commandFile && equivalent(*call.commandFile, *call.output, ignored)) {
        throw WriteError(*call.output, "it is also an input");
    }
    RenderSetup setup{.job = {.settings = call.settings}, .quiet = call.quiet};
    // A command file may load the only bank, so no song depends on there being a default one.
    setup.job.banks =
        openBanks(call.banks, call.settings, call.commandFile ? decltype(call.songs)() : call.songs);
    if (call.commandFile || call.dump) {
        setup.job.prepare = [&](engine::Synth& synth) { prepare(shell::Shell(synth)); };
    }
    catchInterrupts();
    runTask(setup, {call.songs, *call.output}, true);
    return 0;
}

int playLive(const FluidSynthCall& call, const Preparation& prepare) {
    LiveOptions options{.settings = call.settings,
                        .banks = call.banks,
                        .songs = call.songs,
                        .shell = call.shell,
                        .exitAfterSongs = !call.shell && !call.server,
                        .quiet = call.quiet,
                        .server = call.server,
                        .fluidSynthPipes = true,
                        .fluidSynthPorts = true,
                        .prepare = prepare};
    assumeFluidSynthDefaults(options.settings);
    if (call.record && !call.settings.given(Param::FileName)) {
        options.settings.set(Param::FileName, "fluidsynth.wav");
    }
    if (!call.midiInput) {
        options.settings.set(Param::MidiDriver, "none");
    }
    for (const auto& [name, value] : call.environment) {
        setenv(name.c_str(), value.c_str(), 1);
    }
    return loadLiveModule().run(options);
}

}  // namespace

int fluidSynthCommand(Arguments arguments) {
    refuseMistypedCommand(arguments);
    FluidSynthCall call = parseFluidSynthFlags(arguments);
    if (call.wantsHelp || !call.answer.empty()) {
        call.wantsHelp ? printHelp() : fmt::print("{}", call.answer);
        return 0;
    }
    std::optional<shell::StartupFile> commands;
    call.commandFile = call.commandFile ? call.commandFile : standingCommandFile();
    if (call.commandFile) {
        commands.emplace(*call.commandFile);
        commands->forEachSetting([&](const auto& name, const auto& value) { call.assign(name, value); });
    }
    for (const std::string& warning : call.warnings) {
        printWarning(warning);
    }

    std::FILE* replies = call.output.value_or(call.settings.text(Param::FileName)) == "-" ? stderr : stdout;
    const std::unique_ptr<engine::Listener> dump =
        call.dump ? makeEventDump(call.output ? audio::Pace::Offline : audio::Pace::Live, replies) : nullptr;
    const Preparation prepare = [&](const shell::Shell& shell) {
        if (dump) {
            shell.synth().addListener(*dump);
        }
        shell.synth().transport().useRouter();
        if (commands) {
            commands->run(shell, fileno(replies), wasInterrupted);
        }
    };
    return call.output ? renderFast(call, prepare) : playLive(call, prepare);
}

}  // namespace tutti::cli
