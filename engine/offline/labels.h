// The notes of a render, for those who train or judge models with it.
#pragma once

#include <string>
#include <vector>

#include "engine/offline/renderer.h"

namespace tutti::engine {

/// Frames count from the first of the render, and none lies past a cut end.
struct NoteLabel {
    Frame onset = 0;
    /// When its key goes up, or another note takes its place.
    Frame release = 0;
    /// When no pedal holds it either, and it begins to die away.
    Frame end = 0;
    std::uint8_t key = 0;
    std::uint8_t velocity = 0;
    /// 16 * port + channel, from 0. It is that of the note's stem.
    std::uint8_t channel = 0;
    std::uint8_t program = 0;
    bool drum = false;
};

/// In order of onset. The front half plays the songs on a bank that has a sound for every key, so they follow
/// all its rules, and depend on no bank of the job.
std::vector<NoteLabel> labelsOf(const Renderer& renderer, const Progress& progress);

/// With a line that names the columns.
std::string csvOf(std::span<const NoteLabel> labels);

}  // namespace tutti::engine
