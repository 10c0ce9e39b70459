// Checks a sample's header against the file (SoundFont 2.04, section 7.10).
#pragma once

#include <optional>

#include "banks/preset.h"
#include "banks/tables.h"

namespace tutti::banks {

struct Loop {
    /// In frames from the sample's first, end exclusive.
    std::int64_t start = 0;
    std::int64_t end = 0;
};

/// Where a sample is in the file.
struct StoredSample {
    /// Within the sample data. Empty if the sample cannot be played.
    Extent bytes;
    bool compressed = false;
    Loop loop;
    /// The header's loop points are both 0, and so lie before the sample.
    bool loopUnset = false;
    /// Worth a warning only if a preset plays the sample.
    std::optional<Fault> fault;
    /// A zone loops it without moving the loop, so a faulty loop is worth a warning.
    bool loopMatters = false;

    bool playable() const noexcept { return bytes.size > 0; }
    /// Unless compressed.
    std::int64_t firstFrame() const noexcept { return static_cast<std::int64_t>(bytes.offset / 2); }
    std::int64_t length() const noexcept { return static_cast<std::int64_t>(bytes.size / 2); }
};

/// Also fills in `sample`. `dataSize` is that of the sample data, in bytes.
StoredSample checkSample(const SampleRecord& record, std::uint64_t dataSize, Sample& sample);

bool isFaulty(Loop loop, std::int64_t length) noexcept;
/// A backward loop is turned round, and one that misses the sample altogether becomes the whole
/// sample. Any other stays as written, since a zone's offsets may yet move it into place.
Loop repaired(Loop loop, std::int64_t length) noexcept;

}  // namespace tutti::banks
