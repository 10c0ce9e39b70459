// What the reader of a format makes of a file. Bank takes it from there.
#pragma once

#include <deque>
#include <optional>

#include "banks/default_modulators.h"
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
    /// With full scale at 1: as much as can be decoded, which may be nothing.
    std::vector<float> frames;
    /// Empty unless the decoder keeps the sides apart. Then `frames` is the left.
    std::vector<float> right;
    /// Of the frames, if the codec chose it; 0 leaves it to the bank.
    std::uint32_t rate = 0;
    /// 16 or 24 if the frames are to be kept exactly to so many bits, and 0 if 16 will do at any scale.
    int exactBits = 0;
};

/// Where a sample is in the file. Several may share bytes.
struct StoredSample {
    /// Replaces `decoded`. Returns false if there are more than `maxFrames`.
    using Decoder = bool (*)(std::string_view bytes, std::size_t maxFrames, Decoded& decoded);

    /// Where it is: among the bank's bytes, in a file of its own that a decoder gets whole, or nowhere, since
    /// its decoder makes it. The right side of a file follows the left.
    enum class Home : std::uint8_t { Bank, File, None };

    /// Empty if the sample cannot be played. Outside the bank only the size counts, as a measure of the work.
    Extent bytes;
    /// Null for little-endian 16-bit frames.
    Decoder decode = nullptr;
    /// Where those have eight more bits each, if they do.
    std::optional<std::uint64_t> lowBytesAt;
    Loop loop;
    /// A region loops it without moving the loop, so a faulty loop is worth a warning.
    bool loopMatters = false;
    Home home = Home::Bank;
    std::filesystem::path file;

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
    std::unique_ptr<PresetDetail> presetDetail;
    std::deque<RegionDetail> details;
    std::deque<ControlCurve> curves;
    /// What its regions start with. Empty for a SoundFont that leaves that to the synthesizer.
    std::optional<std::span<const Modulator>> ownDefaults = defaultModulators();
};

struct Format {
    /// Whether a file that begins with these bytes, at least 12 unless it is shorter, claims to be one.
    bool (*recognise)(std::string_view head);
    /// Files that it names are looked for beside `faults.source()`. Throws ReadError.
    Contents (*read)(const ByteSource& source, Faults& faults);
    /// For a format whose first bytes may not tell.
    std::string_view extension;
};

}  // namespace tutti::banks
