#include <fmt/format.h>

#include <charconv>
#include <set>

#include "engine/files/file_kind.h"
#include "hosts/cli/batch.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

struct Found {
    /// Where it goes below the output folder, still with its own extension.
    fs::path name;
    fs::path song;

    auto operator<=>(const Found&) const = default;
};

void findBelow(const fs::path& folder, const fs::path& name, std::set<Found>& found) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        std::error_code ignored;
        const fs::path leaf = entry->path().filename();
        if (leaf.string().starts_with('.')) {
            continue;  // such as the ._song.mid that macOS leaves beside song.mid
        }
        if (entry->is_directory(ignored) && !entry->is_symlink(ignored)) {
            findBelow(entry->path(), name / leaf, found);
        } else if (entry->is_regular_file(ignored) && engine::looksLikeSong(entry->path())) {
            found.insert({name / leaf, entry->path()});
        }
    }
    if (error) {
        found.insert({name, folder});  // fails in its turn, with the cause, and so is listed
    }
}

}  // namespace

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

std::vector<RenderTask> planBatch(const std::vector<fs::path>& inputs, const fs::path& outputFolder,
                                  std::string_view extension, Shard shard) {
    std::set<Found> found;
    for (const fs::path& input : inputs) {
        std::error_code ignored;
        if (fs::is_directory(input, ignored)) {
            findBelow(input, {}, found);
        } else {
            found.insert({input.filename(), input});
        }
    }
    if (found.empty()) {
        throw std::runtime_error(fmt::format("{}: there is no MIDI file in it", inputs.front().string()));
    }

    std::set<fs::path> taken;
    std::vector<RenderTask> tasks;
    for (const Found& each : found) {
        const std::string base = fs::path(each.name).replace_extension().string();
        fs::path name = fmt::format("{}.{}", base, extension);
        for (int twin = 2; taken.contains(name); ++twin) {
            name = fmt::format("{} ({}).{}", base, twin, extension);
        }
        if (std::ssize(taken) % shard.count == shard.number - 1) {
            tasks.push_back({{each.song}, outputFolder / name});
        }
        taken.insert(name);
    }
    return tasks;
}

}  // namespace tutti::cli
