#include "banks/sfz/files.h"

namespace tutti::banks::sfz {
namespace {

namespace fs = std::filesystem;

/// Longer than any system's.
constexpr std::size_t kLongestPath = 4096;

/// In UTF-8, with the letters of Latin-1 in lower case.
std::string folded(std::string_view name) {
    std::string text = lowerCase(printable(name));
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (const auto byte = static_cast<std::uint8_t>(text[i]); text[i - 1] == '\xC3' && byte <= 0x9E) {
            text[i] = static_cast<char>(byte + 0x20);
        }
    }
    return text;
}

}  // namespace

std::optional<fs::path> Files::find(const std::string& name) {
    const fs::path instrument = faults_.source();
    const std::optional<fs::path> beside = find(instrument.parent_path(), name);
    std::error_code ignored;
    return beside || !is_symlink(instrument, ignored)
               ? beside
               : find(canonical(instrument, ignored).parent_path(), name);
}

std::optional<fs::path> Files::find(const fs::path& from, std::string name) {
    if (name.size() > kLongestPath) {
        return std::nullopt;
    }
    std::ranges::replace(name, '\\', '/');
    std::error_code ignored;
    const fs::path given(name);
    fs::path path = from / given;
    fs::file_status kind = status(path, ignored);
    if (!exists(kind) && given.is_absolute()) {
        kind = status(path = follow(given.root_path(), given), ignored);
    }
    if (!exists(kind)) {
        // A leading slash is often a slip.
        kind = status(path = follow(from.empty() ? "." : from, given), ignored);
    }
    if (is_other(kind)) {
        faults_.refuse("\"" + printable(name) + "\" is a device or a pipe, not a file");
    }
    return is_regular_file(kind) ? std::optional(canonical(path, ignored)) : std::nullopt;
}

fs::path Files::follow(fs::path from, const fs::path& name) {
    std::error_code ignored;
    for (const fs::path& part : name.relative_path()) {
        if (exists(from / part, ignored)) {
            from /= part;
            continue;
        }
        const Listing& listing = listingOf(canonical(from, ignored));
        const auto found = listing.find(folded(part.string()));
        if (found == listing.end()) {
            return {};
        }
        from /= found->second;
    }
    return from;
}

const Files::Listing& Files::listingOf(const fs::path& folder) {
    const auto [place, isNew] = listings_.try_emplace(folder);
    std::error_code error;
    for (auto entry = isNew ? fs::directory_iterator(folder, error) : fs::directory_iterator();
         !error && entry != fs::directory_iterator(); entry.increment(error)) {
        // Of names that differ only in case the least counts, whatever the order on the disk.
        const fs::path name = entry->path().filename();
        fs::path& known = place->second[folded(name.string())];
        known = known.empty() ? name : std::min(known, name);
    }
    return place->second;
}

}  // namespace tutti::banks::sfz
