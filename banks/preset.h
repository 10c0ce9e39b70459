// The immutable contents of a bank. Every pointer leads into the same Bank and lives as long as it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "banks/detail.h"
#include "banks/generators.h"
#include "banks/modulator.h"

namespace tutti::banks {

/// A sample in memory.
struct SampleData {
    const std::int16_t* frames = nullptr;
    /// The low eight bits of a 24-bit sample, or null.
    const std::uint8_t* lowBytes = nullptr;
    /// At least 1, and below 2^30.
    std::int32_t length = 0;
    /// Relative to `frames`, end exclusive. They may be empty or out of range: a region's offsets are
    /// added before they are clamped.
    std::int32_t loopStart = 0;
    std::int32_t loopEnd = 0;
    /// A decoded sample that overshot full scale is stored this much quieter, in centibels. The
    /// voice makes it up.
    float headroom = 0;
    /// In place of the sample's, unless it is 0.
    std::uint32_t rate = 0;
    /// No frame from n * kPeakFrames on has a greater magnitude than entry n. Null if that is not known.
    const std::uint16_t* peaks = nullptr;
};

struct Sample {
    /// A stereo file makes two samples.
    enum class Side : std::uint8_t { Mono, Left, Right };

    std::string name;
    /// In hertz, above 0.
    std::uint32_t rate = 44100;
    std::uint8_t rootKey = 60;
    /// In cents.
    std::int8_t correction = 0;
    Side side = Side::Mono;

    /// [any thread, real-time safe] Null until Bank::load has read it, and if it proved unreadable.
    const SampleData* data() const noexcept { return resident.load(std::memory_order_acquire); }

    /// [any thread, real-time safe] Whether it is not resident, and loading may yet change that.
    bool isPending() const noexcept { return data() == nullptr && !lost.load(std::memory_order_relaxed); }

    /// Stored with release order, after the frames are written.
    mutable std::atomic<const SampleData*> resident{nullptr};
    /// It proved unreadable. This publishes no other memory.
    mutable std::atomic<bool> lost{false};
};

struct Range {
    std::uint8_t low = 0;
    std::uint8_t high = 127;

    bool empty() const noexcept { return low > high; }
    Range operator&(Range other) const noexcept {
        return {std::max(low, other.low), std::min(high, other.high)};
    }
    bool contains(int value) const noexcept { return low <= value && value <= high; }
};

/// Values and modulators in SoundFont's units, which any number of regions may share.
struct Parameters {
    Generators generators;
    ModulatorList modulators;
    /// Whether the modulation envelope attacks in a straight line. Only that of a region's base counts.
    bool straightAttack = false;
};

/// A sample, when it sounds, and how.
struct Region {
    Range keys;
    Range velocities;
    /// In centibels. It stands in for Gen::Attenuation, whose scale differs between formats.
    float attenuation = 0;
    const Sample* sample = nullptr;
    /// The values that count are the sums of the two, and the modulators of both act. Neither is null. A
    /// SoundFont has tens of thousands of regions, but only a few thousand of these.
    const Parameters* base = nullptr;
    const Parameters* added = nullptr;
    /// Null if those two say all. The two sides of a stereo sample are two regions with one detail.
    const RegionDetail* detail = nullptr;

    int value(Gen gen) const noexcept { return base->generators[gen] + added->generators[gen]; }
    /// The inputs that its modulators name.
    std::bitset<kInputCount> inputs() const noexcept {
        return base->modulators.inputs | added->modulators.inputs;
    }
};

/// The bank number of drum kits.
inline constexpr int kDrumBank = 128;
/// General MIDI 2's values of controller 0 for kits and for melodic banks.
inline constexpr int kGm2DrumsMsb = 120;
inline constexpr int kGm2MelodicMsb = 121;

class HostedNotes;

class Preset {
public:
    std::string name;
    int bank = 0;
    int program = 0;
    /// No range goes past 127. Only a region that controllers start may have no keys.
    std::vector<Region> regions;
    /// Null unless its regions have details. Such a preset also plays where a channel finds no other.
    const PresetDetail* detail = nullptr;
    /// Null unless a program makes its voices.
    HostedNotes* host = nullptr;

    /// Prepares regionsOn(). Returns false if the index would take more entries than `budget`, which it
    /// reduces.
    bool buildIndex(std::size_t& budget);
    /// The places in `regions` of those whose range holds the key, in order.
    std::span<const std::uint32_t> regionsOn(int key) const noexcept {
        const int run = runOfKey_[key];
        return std::span(index_).subspan(runStarts_[run], runStarts_[run + 1] - runStarts_[run]);
    }

private:
    // Neighbouring keys that have the same regions form a run, with one list in `index_`.
    std::array<std::uint8_t, 128> runOfKey_{};
    std::vector<std::uint32_t> runStarts_;
    std::vector<std::uint32_t> index_;
};

}  // namespace tutti::banks
