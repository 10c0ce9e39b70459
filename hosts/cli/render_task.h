// One output file, from paths to the closing line. `tutti render` and FluidSynth's -F both end here.
#pragma once

#include <filesystem>
#include <vector>

#include "engine/offline/file_render.h"
#include "hosts/cli/synth_options.h"

namespace tutti::cli {

/// What all outputs of one command have in common.
struct RenderSetup {
    /// Without songs.
    engine::RenderJob job;
    bool quiet = false;
};

struct RenderTask {
    std::vector<std::filesystem::path> songs;
    std::filesystem::path output;
};

/// Opens the banks, or the default bank if there are none, and prints their warnings. Where the songs
/// bring banks of their own, a missing default bank is no error.
std::vector<engine::StackedBank> openBanks(const std::vector<BankChoice>& choices,
                                           const engine::Settings& settings,
                                           const std::vector<std::filesystem::path>& songs);

/// Opens the banks as for no song, and reads all their samples.
std::vector<engine::StackedBank> loadBanks(const std::vector<BankChoice>& choices,
                                           const engine::Settings& settings);

/// Renders, and prints all warnings, which the result has too, and the closing line. Throws on failure and on
/// Ctrl-C.
engine::RenderSummary runTask(const RenderSetup& setup, const RenderTask& task, bool showProgress);

}  // namespace tutti::cli
