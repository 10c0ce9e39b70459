#pragma once

#include <functional>
#include <optional>

#include "base/units.h"

namespace tutti::midi {

/// Where the music stood at one frame, for regions that follow the tempo.
struct Beat {
    double beatsAt(Frame later, double sampleRate) const noexcept {
        return beats + static_cast<double>(later - frame) / sampleRate * perMinute / 60;
    }

    Frame frame = 0;
    double beats = 0;
    /// Above 0.
    double perMinute = 120;
};

/// A song's beat while one plays, and otherwise the host's.
struct BeatSources {
    Beat now() const noexcept { return (song ? song() : std::nullopt).value_or(host); }

    std::function<std::optional<Beat>()> song;
    Beat host;
};

}  // namespace tutti::midi
