// Translates a FluidSynth command line.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "hosts/cli/commands.h"
#include "hosts/cli/synth_options.h"

namespace tutti::cli {

struct FluidSynthCall {
    /// Takes any of FluidSynth's settings or of Tutti's. False if it is neither. Throws SettingError.
    bool assign(const std::string& name, const std::string& value);

    engine::Settings settings;
    /// For settings that a sound system's own library reads from there.
    std::map<std::string, std::string> environment;
    std::vector<BankChoice> banks;
    /// From -b, for the banks after it.
    int bankOffset = 0;
    std::vector<std::filesystem::path> songs;
    /// From -F.
    std::optional<std::filesystem::path> output;
    /// From -f.
    std::optional<std::filesystem::path> commandFile;
    /// From `-a file`.
    bool record = false;
    bool shell = true;
    bool midiInput = true;
    bool server = false;
    bool dump = false;
    bool quiet = false;
    /// Of what has no meaning here.
    std::set<std::string> warnings;
    /// If not empty, the call only asks for this text, as -V and `-o help` do.
    std::string answer;
    /// The same for the program's help.
    bool wantsHelp = false;
};

/// Throws UsageError or SettingError.
FluidSynthCall parseFluidSynthFlags(Arguments arguments);
std::string fluidSynthFlagHelp();

}  // namespace tutti::cli
