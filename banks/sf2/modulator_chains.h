// Decodes and links the modulators of one zone (SoundFont 2.04, sections 7.4, 8.2 and 8.3).
#pragma once

#include <span>
#include <string>
#include <vector>

#include "banks/modulator.h"
#include "banks/sf2/tables.h"

namespace tutti::banks::sf2 {

/// A modulator that adds to a generator, preceded by all that feed it. Most have no feeders.
/// `linkTarget` counts from the start of the chain.
using Chain = std::vector<Modulator>;

/// Whether one of two chains supersedes the other. Amounts, transforms and feeders do not count.
bool identical(const Chain& one, const Chain& other) noexcept;

/// The usable chains of a zone, no two identical. Faults are filed under `owner`.
std::vector<Chain> decodeChains(std::span<const ModulatorRecord> records, const std::string& owner,
                                Faults& faults);

}  // namespace tutti::banks::sf2
