#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "hosts/cli/render_task.h"

namespace tutti::cli {

/// One of `count` equal parts of a list, numbered from 1.
struct Shard {
    /// Reads I/N. Throws UsageError.
    static Shard parse(const std::string& text);

    int number = 1;
    int count = 1;
};

/// A task for each of engine::planSongs() that is in the shard.
std::vector<RenderTask> planBatch(const std::vector<std::filesystem::path>& inputs,
                                  const std::filesystem::path& outputFolder, std::string_view extension,
                                  Shard shard);

/// Runs the tasks side by side, carries on past failures and lists them. Returns the exit code.
int runBatch(RenderSetup setup, const std::vector<RenderTask>& tasks, bool skipExisting,
             const std::optional<std::string>& report);

}  // namespace tutti::cli
