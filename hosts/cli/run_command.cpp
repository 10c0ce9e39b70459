// `tutti run`: becomes another program, which then finds Tutti's libfluidsynth first.
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <vector>

#include "hosts/cli/console.h"
#include "hosts/cli/installed.h"
#include "hosts/cli/option_parser.h"

namespace tutti::cli {
namespace {

// As a shell has them.
constexpr int kExitCannotRun = 126;
constexpr int kExitNotFound = 127;

std::string standInFolder() {
    std::string folder = findModule("hosts/fluidsynth", "libfluidsynth.so.3").parent_path();
    if (folder.find_first_of(":;") != std::string::npos) {
        throw std::runtime_error(folder + ": LD_LIBRARY_PATH cannot name a folder with : or ;");
    }
    return folder;
}

}  // namespace

int runCommand(Arguments arguments) {
    OptionParser parser("run", "Starts a program that uses FluidSynth's library, with Tutti's in its place.");
    std::vector<std::string> described;
    parser.add("program", "PROGRAM", described, "The program, and then its arguments.");
    // Only the first word can be ours.
    const Arguments words =
        arguments.subspan(arguments.size() > 1 && arguments[1] == std::string("--") ? 2 : 1);
    if (!parser.parse(arguments.first(std::min<std::size_t>(arguments.size(), 2)))) {
        return 0;
    }
    if (words.empty()) {
        throw UsageError("name a program to run (see `tutti run --help`)");
    }

    const char* others = std::getenv("LD_LIBRARY_PATH");
    const bool hasOthers = others != nullptr && *others != '\0';  // an empty entry means the working folder
    setenv("LD_LIBRARY_PATH", (standInFolder() + (hasOthers ? std::string(":") + others : "")).c_str(), 1);
    std::vector<char*> command(words.begin(), words.end());
    command.push_back(nullptr);
    execvp(command.front(), command.data());
    const int cause = errno;
    printError(fmt::format("{}: cannot run it: {}", command.front(), std::strerror(cause)));
    return cause == ENOENT ? kExitNotFound : kExitCannotRun;
}

}  // namespace tutti::cli
