#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <string_view>

#include "engine/settings/settings.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/fluidsynth_flags.h"
#include "hosts/cli/heap.h"
#include "hosts/cli/interrupt.h"

namespace tutti::cli {
namespace {

struct Subcommand {
    std::string_view name;
    std::string_view summary;
    int (*run)(Arguments);
};

constexpr Subcommand kSubcommands[] = {
    {"render", "Render songs to audio files", renderCommand},
    {"play", "Play songs on the sound card", playCommand},
    {"live", "Play from MIDI keyboards, with a shell on the terminal", liveCommand},
    {"run", "Start a program on Tutti in place of FluidSynth's library", runCommand},
    {"devices", "List sound outputs and MIDI inputs", devicesCommand},
    {"info", "Describe a bank or a song", infoCommand},
    {"profile", "Measure how many voices this machine can play", profileCommand},
    {"test", "Play reproducible test notes, and time them", testCommand},
    {"compare", "Measure the difference between two sound files", compareCommand},
};

/// A closed standard stream would lend its number to the next file opened, which would then get our
/// messages. Each stand-in is open the wrong way round, so that using it still fails.
void occupyClosedStreams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

void prepareProcess() {
    occupyClosedStreams();
    // A closed pipe or a limit on file size then fails the write, which has a message and cleans up.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    prepareHeap();
}

int run(Arguments arguments) {
    const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
    if (first != "run") {  // whose program must get streams and signals as they were
        prepareProcess();
    }
    const auto* subcommand = std::ranges::find(kSubcommands, first, &Subcommand::name);
    if (subcommand != std::end(kSubcommands)) {
        return subcommand->run(arguments.subspan(1));
    }
    if (first == "help") {
        printHelp();
        return 0;
    }
    return fluidSynthCommand(arguments);
}

}  // namespace

void printHelp() {
    fmt::print(
        "Tutti {}, a SoundFont synthesizer\n\n"
        "Usage: tutti COMMAND [OPTIONS] [FILE...]    `tutti COMMAND --help` explains each\n"
        "       tutti [FLAGS] BANK... SONG...        as `fluidsynth` does\n\n"
        "Commands:\n",
        TUTTI_VERSION);
    for (const Subcommand& subcommand : kSubcommands) {
        fmt::print("  {:9} {}\n", subcommand.name, subcommand.summary);
    }
    fmt::print("\nFlags without a command:\n{}", fluidSynthFlagHelp());
}

}  // namespace tutti::cli

int main(int count, char** words) {
    using namespace tutti::cli;
    try {
        const int code = run(Arguments(words, count));
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw std::runtime_error("cannot write to standard output");
        }
        return code;
    } catch (const Interrupted& interrupted) {
        printError(interrupted.what());
        return dieOfInterrupt();
    } catch (const UsageError& error) {
        printError(error.what());
        return kExitUsage;
    } catch (const tutti::engine::SettingError& error) {
        printError(error.what());
        return kExitUsage;
    } catch (const std::bad_alloc&) {
        printError("out of memory");
    } catch (const std::exception& error) {
        printError(error.what());
    }
    return kExitFailure;
}
