// What the reader of a format makes of a file. Bank takes it from there.
#pragma once

#include <deque>
#include <optional>

#include "banks/faults.h"
#include "banks/preset.h"
#include "base/byte_source.h"

namespace tutti::banks {

/// In frames from the sample's first, end exclusive.
struct Loop {
    std::int64_t start = 0;
    std::int64_t end = 0;

    bool isFaultyIn(std::int64_t length) const noexcept {
        return start > end || start < 0 || end > length + 1;
    }
};

struct Decoded {
    /// In mono, with full scale at 1: as much as can be decoded, which may be nothing.
    std::vector<float> frames;
    /// Of the frames, if the codec chose it; 0 leaves it to the bank.
    std::uint32_t rate = 0;
};

/// Where a sample is in the file. Several may share bytes.
struct StoredSample {
    /// Replaces `decoded`. Returns false if there are more than `maxFrames`.
    using Decoder = bool (*)(std::string_view bytes, std::size_t maxFrames, Decoded& decoded);

    /// Empty if the sample cannot be played.
    Extent bytes;
    /// Null for little-endian 16-bit frames.
    Decoder decode = nullptr;
    /// Where those have eight more bits each, if they do.
    std::optional<std::uint64_t> lowBytesAt;
    Loop loop;
    /// A region loops it without moving the loop, so a faulty loop is worth a warning.
    bool loopMatters = false;

    /// Without a decoder.
    std::int64_t length() const noexcept { return static_cast<std::int64_t>(bytes.size / 2); }
};

/// The memory behind a bank's modulator lists.
using ModulatorPool = std::deque<std::vector<Modulator>>;

/// Its parts point into each other, so it may be moved but not copied.
struct Contents {
    std::string title;
    /// Sorted by bank and program, no two alike.
    std::vector<Preset> presets;
    std::vector<Sample> samples;
    /// In step with `samples`.
    std::vector<StoredSample> stored;
    std::deque<Parameters> parameters;
    ModulatorPool modulators;
};

struct Format {
    /// Whether a file that begins with these bytes, at least 12 unless it is shorter, claims to be one.
    bool (*recognise)(std::string_view head);
    /// Throws ReadError.
    Contents (*read)(const ByteSource& source, Faults& faults);
};

}  // namespace tutti::banks
