// The immutable contents of a bank. Every pointer leads into the same Bank and lives as long as it.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "banks/generators.h"
#include "banks/modulator.h"

namespace tutti::banks {

/// Readable frames that follow each sample in memory.
inline constexpr int kGuardFrames = 128;

/// A sample in memory.
struct SampleData {
    const std::int16_t* frames = nullptr;
    /// The low eight bits of a 24-bit sample, or null.
    const std::uint8_t* lowBytes = nullptr;
    /// At least 1, and below 2^30.
    std::int32_t length = 0;
    /// Relative to `frames`, end exclusive. They may be empty or out of range: a zone's offsets are
    /// added before they are clamped.
    std::int32_t loopStart = 0;
    std::int32_t loopEnd = 0;
    /// A decoded sample that overshot full scale is stored this much quieter, in centibels. The
    /// voice makes it up.
    float headroom = 0;
};

struct Sample {
    std::string name;
    /// In hertz, above 0.
    std::uint32_t rate = 44100;
    std::uint8_t rootKey = 60;
    /// In cents.
    std::int8_t correction = 0;

    /// [any thread, real-time safe] Null until Bank::load has read it, and if it proved unreadable.
    const SampleData* data() const noexcept { return resident.load(std::memory_order_acquire); }

    /// Stored once, with release order, after the frames are written.
    mutable std::atomic<const SampleData*> resident{nullptr};
};

struct Range {
    std::uint8_t low = 0;
    std::uint8_t high = 127;

    bool contains(int value) const noexcept { return low <= value && value <= high; }
};

/// Generators are absolute: the zone's own, else the global zone's, else the default. Modulators are
/// the defaults, replaced or extended by the global zone's and then by the zone's own.
struct InstrumentZone {
    Range keys;
    Range velocities;
    const Sample* sample = nullptr;
    PerGenerator<std::int16_t> generators;
    ModulatorList modulators;
};

struct Instrument {
    std::string name;
    std::vector<InstrumentZone> zones;
};

/// Generators and modulators add to the instrument's. Generators that a preset may not set are 0.
struct PresetZone {
    Range keys;
    Range velocities;
    const Instrument* instrument = nullptr;
    PerGenerator<std::int16_t> generators;
    ModulatorList modulators;
};

/// The bank number of drum kits.
inline constexpr int kDrumBank = 128;

struct Preset {
    std::string name;
    int bank = 0;
    int program = 0;
    std::vector<PresetZone> zones;
};

}  // namespace tutti::banks
