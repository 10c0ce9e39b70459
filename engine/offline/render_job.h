#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/synth/synth.h"

namespace tutti::engine {

/// Which part of the songs to render. Times are in seconds.
struct Excerpt {
    /// How often the songs are played.
    int loops = 1;
    /// Within the first song. Notes held across it start there.
    double start = 0;
    /// Cuts the output at this length.
    std::optional<double> duration;
    /// Fades the end out, which leaves no tail.
    double fade = 0;
    /// Whether the sound may die away after the end.
    bool tail = true;
    /// Lifts kLongestRenderSeconds.
    bool allowLong = false;
    /// What would last longer, without its tail, is refused with SongTooLong.
    std::optional<double> maxLength;
};

/// A damaged file can claim to last for years.
inline constexpr double kLongestRenderSeconds = 24 * 3600;

/// In LUFS. Below it, EBU R 128 measures nothing.
inline constexpr double kLowestLoudness = -70;

struct RenderJob {
    Settings settings;
    /// The top of the stack comes last. A bank embedded in a song goes above them.
    std::vector<StackedBank> banks;
    /// Played one after another. At least one.
    std::vector<std::shared_ptr<const midi::Song>> songs;
    Excerpt excerpt;
    /// Gives each channel that plays an output of its own.
    bool stems = false;
    /// If set, it may change the synthesizer before the songs start. Since it could select anything, all
    /// samples are then read, and not only those that the songs play.
    std::function<void(Synth&)> prepare;

    // These are for FinishedPass.
    /// The mean of the two sides.
    bool mono = false;
    /// Brings the peak to -1 dBFS, or else the loudness to that many LUFS.
    bool normalize = false;
    std::optional<double> loudness;
    /// Whether a file gets its notes beside it.
    bool labels = false;
};

}  // namespace tutti::engine
