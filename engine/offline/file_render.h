#pragma once

#include <filesystem>

#include "engine/files/file_format.h"
#include "engine/offline/renderer.h"

namespace tutti::engine {

struct RenderSummary {
    double seconds = 0;
    /// Of the mix, after normalizing and before limiting, with full scale at 1.
    float peak = 0;
    int peakVoices = 0;
};

/// The format that the audio.file settings and the path ask for. If no sample rate has been given and
/// the type refuses the default, this sets one that it takes. Throws SettingError.
FileFormat resolveFileFormat(Settings& settings, const std::filesystem::path& path);

/// The file that `channel` goes to: song.wav becomes song-ch01.wav.
std::filesystem::path stemPath(const std::filesystem::path& path, int channel);

/// Renders to `path`, or to each stemPath() of it. No file is replaced unless the render is complete.
/// To normalize, it renders twice: once to find the peak.
RenderSummary renderToFile(const Renderer& renderer, const std::filesystem::path& path,
                           const FileFormat& format, bool normalize, const Progress& progress);

}  // namespace tutti::engine
