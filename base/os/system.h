// Small questions to the operating system.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tutti::os {

/// The cores that this process may run on.
int availableCores() noexcept;
/// The calling thread's number, by which others can change its priority. Never 0.
int threadId() noexcept;
/// Raises the calling thread's priority to that of another. False if that is refused.
bool matchPriority(int thread) noexcept;
/// How long the calling thread has run on a processor.
double threadSeconds() noexcept;

/// One of the user's own folders: what an XDG variable names, or else that below the home folder. Empty if
/// there is no home.
std::filesystem::path userFolder(const char* variable, std::string_view belowHome);

/// Where programs and the user keep shared data, the user's own folder first.
std::vector<std::filesystem::path> dataFolders();
/// Nothing if the bytes are not in that encoding, as iconv names it, or if the system cannot convert it. With
/// `mayBeCut`, half a character at the end is dropped.
std::optional<std::string> utf8From(const char* encoding, std::string_view bytes, bool mayBeCut);

}  // namespace tutti::os
