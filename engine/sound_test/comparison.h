// Subtracts one sound file from another.
#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "base/units.h"
#include "engine/files/file_format.h"

namespace tutti::engine {

/// Whether its extension stands for samples without a header.
bool isRawName(const std::filesystem::path& path);

struct ComparisonJob {
    std::filesystem::path a;
    std::filesystem::path b;
    /// Raw files are little-endian stereo. Their rate is this, or else the other file's, or else 44100.
    SampleFormat rawFormat = SampleFormat::Float;
    std::optional<int> rawRate;
    /// Where to write A minus B, if anywhere.
    std::filesystem::path residual;
};

/// Over all channels, with full scale at 1. The shorter file counts as silent past its end.
struct Comparison {
    struct Level {
        double peak = 0;
        double rms = 0;
    };
    struct Difference {
        Frame frame = 0;
        /// From 0.
        int channel = 0;
    };

    int sampleRate = 0;
    /// Of A and of B.
    std::array<Frame, 2> frames{};
    Level a;
    Level residual;
    std::optional<Difference> first;
};

/// Throws ReadError and WriteError.
Comparison compareSounds(const ComparisonJob& job);

}  // namespace tutti::engine
