// Which generators a zone may set, and how (SoundFont 2.04, sections 7.5, 7.9, 8.1 and 8.5).
#pragma once

#include <optional>

#include "banks/preset.h"
#include "banks/sf2/tables.h"

namespace tutti::banks::sf2 {

enum class Level { Preset, Instrument };

/// Whether a number in a file names a generator that holds a value: not an index, a range or a gap.
bool isValueGenerator(std::uint16_t type) noexcept;

struct ZoneValues {
    Range keys;
    Range velocities;
    PerGenerator<std::int16_t> generators;

    /// The defaults for an instrument, and zeros for a preset.
    static ZoneValues initial(Level level) noexcept;
};

struct AppliedGenerators {
    /// The index of the zone's instrument or sample. A global zone has none.
    std::optional<std::size_t> target;
    bool misplacedRange = false;
};

/// Overwrites the `values` that a zone states.
AppliedGenerators applyGenerators(std::span<const GeneratorRecord> records, Level level, ZoneValues& values);

}  // namespace tutti::banks::sf2
