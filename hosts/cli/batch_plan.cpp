#include <fmt/format.h>

#include <charconv>

#include "engine/offline/song_tree.h"
#include "hosts/cli/batch.h"

namespace tutti::cli {

Shard Shard::parse(const std::string& text) {
    Shard shard{0, 0};
    const char* end = text.data() + text.size();
    const char* slash = std::from_chars(text.data(), end, shard.number).ptr;
    if (*slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end || shard.number < 1 ||
        shard.number > shard.count) {
        throw UsageError(fmt::format("--shard cannot be '{}': it takes I/N, with I from 1 to N", text));
    }
    return shard;
}

std::vector<RenderTask> planBatch(const std::vector<std::filesystem::path>& inputs,
                                  const std::filesystem::path& outputFolder, std::string_view extension,
                                  Shard shard) {
    std::vector<RenderTask> tasks;
    for (int place = 0; const auto& [song, output] : engine::planSongs(inputs, outputFolder, extension)) {
        if (place++ % shard.count == shard.number - 1) {
            tasks.push_back({{song}, output});
        }
    }
    return tasks;
}

}  // namespace tutti::cli
