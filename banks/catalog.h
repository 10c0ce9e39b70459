// Turns the tables into presets, instruments and samples that need no further look-up.
#pragma once

#include <vector>

#include "banks/modulator_rules.h"
#include "banks/preset.h"
#include "banks/stored_sample.h"

namespace tutti::banks {

/// Its parts point into each other, so it may be moved but not copied.
struct Catalog {
    /// Sorted by bank and program, no two alike.
    std::vector<Preset> presets;
    std::vector<Instrument> instruments;
    std::vector<Sample> samples;
    /// In step with `samples`.
    std::vector<StoredSample> stored;
    /// The playable samples that a preset uses.
    std::vector<const Sample*> used;
    ModulatorPool modulators;
};

/// `dataSize` is that of the sample data, in bytes. Throws ReadError.
Catalog buildCatalog(const Tables& tables, std::uint64_t dataSize, Faults& faults);

}  // namespace tutti::banks
