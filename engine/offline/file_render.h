#pragma once

#include <filesystem>

#include "engine/offline/finishing.h"

namespace tutti::engine {

/// The format that the job, its audio.file settings and the path ask for. If no sample rate has been given
/// and the type refuses the default, this sets one that it takes. Throws SettingError.
FileFormat resolveFileFormat(RenderJob& job, const std::filesystem::path& path);
FileFormat resolveFileFormat(Settings& settings, const std::filesystem::path& path, int channels = 2);
/// Throws SettingError if the path has an extension that names no type, and the settings name none either.
void requireKnownType(const Settings& settings, const std::filesystem::path& path);

/// The files of sound: `path`, or for stems song-ch01.wav and so on in place of song.wav.
std::vector<std::filesystem::path> soundPaths(const std::filesystem::path& path,
                                              std::span<const int> stemChannels);
/// song.notes.csv for song.wav. A corpus often has a song.csv of its own.
std::filesystem::path labelPath(const std::filesystem::path& path);
/// Whether every file is there that the job would write for these songs, which it reads only for stems.
bool isWritten(const RenderJob& job, std::span<const std::filesystem::path> songs,
               const std::filesystem::path& path);
/// Throws WriteError if there is a song or a bank, as when the name after an option is forgotten and the next
/// file takes its place.
void refuseToReplaceInput(const std::filesystem::path& output);

/// No file is replaced unless the render is complete.
RenderSummary renderToFile(const Renderer& renderer, const std::filesystem::path& path,
                           const FileFormat& format, const Progress& progress);

}  // namespace tutti::engine
