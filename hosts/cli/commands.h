// The subcommands. Each returns the exit code, or throws an exception whose message is the error.
#pragma once

#include <span>
#include <stdexcept>

namespace tutti::cli {

/// The words of the command line, beginning with the subcommand's or the program's name.
using Arguments = std::span<char* const>;

inline constexpr int kExitFailure = 1;
/// For a command line that makes no sense, as UsageError and SettingError report it.
inline constexpr int kExitUsage = 2;

class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

int renderCommand(Arguments arguments);
int playCommand(Arguments arguments);
int liveCommand(Arguments arguments);
int devicesCommand(Arguments arguments);
int infoCommand(Arguments arguments);
int profileCommand(Arguments arguments);
int testCommand(Arguments arguments);
int compareCommand(Arguments arguments);
/// It returns only for its help, or if the program cannot be started.
int runCommand(Arguments arguments);
/// What `tutti --help` does.
void printHelp();
/// What runs without a subcommand.
int fluidSynthCommand(Arguments arguments);

}  // namespace tutti::cli
