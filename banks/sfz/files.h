#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "banks/faults.h"

namespace tutti::banks::sfz {

/// Finds the files that an instrument names, as Windows would have.
class Files {
public:
    explicit Files(const Faults& faults) : faults_(faults) {}

    /// Beside the instrument, or if that is a link, as plug-in hosts make them, beside where it leads.
    std::optional<std::filesystem::path> find(const std::string& name);
    /// Takes either slash, any case and Latin-1. Nothing if there is no such file. Throws ReadError for a
    /// device, a pipe or a socket, without opening it.
    std::optional<std::filesystem::path> find(const std::filesystem::path& from, std::string name);

private:
    /// A folder's entries by their folded names.
    using Listing = std::map<std::string, std::filesystem::path>;

    /// Goes down from a folder by the parts of a name, whatever their case. Empty if one is missing.
    std::filesystem::path follow(std::filesystem::path from, const std::filesystem::path& name);
    const Listing& listingOf(const std::filesystem::path& folder);

    const Faults& faults_;
    std::map<std::filesystem::path, Listing> listings_;
};

}  // namespace tutti::banks::sfz
