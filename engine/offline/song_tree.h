#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace tutti::engine {

struct PlannedSong {
    std::filesystem::path song;
    std::filesystem::path output;
};

/// Each song named, and each song below a folder named, whose tree is repeated in `outputFolder`. No two
/// share an output. The order is that of the outputs' names, so every machine agrees on it. Throws ReadError
/// if there is none.
std::vector<PlannedSong> planSongs(std::span<const std::filesystem::path> inputs,
                                   const std::filesystem::path& outputFolder, std::string_view extension);

}  // namespace tutti::engine
