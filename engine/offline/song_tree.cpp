#include "engine/offline/song_tree.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/errors.h"
#include "engine/files/file_kind.h"

namespace tutti::engine {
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
        } else if (entry->is_regular_file(ignored) && looksLikeSong(entry->path())) {
            found.insert({name / leaf, entry->path()});
        }
    }
    if (error) {
        found.insert({name, folder});  // fails in its turn, with the cause, and so is listed
    }
}

}  // namespace

std::vector<PlannedSong> planSongs(std::span<const fs::path> inputs, const fs::path& outputFolder,
                                   std::string_view extension) {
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
        refuse(inputs.front().string(), "there is no MIDI file in it");
    }

    std::set<fs::path> taken;
    std::map<std::string, int> lastTwin;
    std::vector<PlannedSong> planned;
    for (const Found& each : found) {
        const std::string base = fs::path(each.name).replace_extension().string();
        fs::path name = fmt::format("{}.{}", base, extension);
        while (taken.contains(name)) {
            name = fmt::format("{} ({}).{}", base, ++lastTwin.try_emplace(base, 1).first->second, extension);
        }
        planned.push_back({each.song, outputFolder / name});
        taken.insert(name);
    }
    return planned;
}

}  // namespace tutti::engine
