#pragma once

#include <filesystem>

namespace tutti::engine {

enum class FileKind { Bank, Song, Unknown };

/// By content, not by name. A file that cannot be read, or only once as a pipe can, is Unknown.
FileKind recogniseFile(const std::filesystem::path& path);
/// In any case. `extensions` are in lower case, with their dots.
bool hasExtension(const std::filesystem::path& path, std::initializer_list<const char*> extensions);

/// By its name alone.
bool hasBankName(const std::filesystem::path& path);
/// What to open a file as that the user named: by content, or else by what its name suggests, so that
/// the right reader explains what is wrong with it.
bool looksLikeBank(const std::filesystem::path& path);
/// Whether its content or its name says that it is a song.
bool looksLikeSong(const std::filesystem::path& path);

}  // namespace tutti::engine
