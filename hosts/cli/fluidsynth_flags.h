// Translates a FluidSynth command line.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "hosts/cli/commands.h"
#include "hosts/cli/synth_options.h"

namespace tutti::cli {

struct FluidSynthCall {
    engine::Settings settings;
    std::vector<BankChoice> banks;
    std::vector<std::filesystem::path> songs;
    /// From -F.
    std::optional<std::filesystem::path> output;
    bool quiet = false;
    /// If not empty, the call only asks for this text, as -V and `-o help` do.
    std::string answer;
};

/// Throws UsageError or SettingError.
FluidSynthCall parseFluidSynthFlags(Arguments arguments);
std::string fluidSynthFlagHelp();

}  // namespace tutti::cli
