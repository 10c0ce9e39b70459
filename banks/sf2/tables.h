// The nine tables of SoundFont 2.04, section 7, with their indices checked and turned into spans.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "banks/sf2/layout.h"

namespace tutti::banks::sf2 {

struct GeneratorRecord {
    std::uint16_t type = 0;
    std::uint16_t amount = 0;
};

struct ModulatorRecord {
    std::uint16_t source = 0;
    std::uint16_t destination = 0;
    std::int16_t amount = 0;
    std::uint16_t amountSource = 0;
    std::uint16_t transform = 0;
};

struct ZoneRecord {
    std::span<const GeneratorRecord> generators;
    std::span<const ModulatorRecord> modulators;
};

/// A preset or an instrument.
struct HeaderRecord {
    std::string name;
    /// 0 for an instrument.
    int program = 0;
    int bank = 0;
    std::span<const ZoneRecord> zones;
};

struct SampleRecord {
    std::string name;
    std::uint32_t start = 0;
    std::uint32_t end = 0;
    std::uint32_t loopStart = 0;
    std::uint32_t loopEnd = 0;
    std::uint32_t rate = 0;
    std::uint8_t rootKey = 0;
    std::int8_t correction = 0;
    std::uint16_t type = 0;
};

/// The four tables of the presets or of the instruments. No two spans overlap. They lead into the
/// vectors here, so a level may be moved but not copied.
struct LevelTables {
    std::vector<HeaderRecord> headers;
    std::vector<ZoneRecord> zones;
    std::vector<GeneratorRecord> generators;
    std::vector<ModulatorRecord> modulators;
};

/// Without the terminal preset, instrument and sample.
struct Tables {
    LevelTables presets;
    LevelTables instruments;
    std::vector<SampleRecord> samples;
    /// The bank's own default modulators, if it has a DMOD chunk.
    std::optional<std::vector<ModulatorRecord>> defaults;
};

/// Throws ReadError.
Tables readTables(const ByteSource& source, const Layout& layout, Faults& faults);

}  // namespace tutti::banks::sf2
