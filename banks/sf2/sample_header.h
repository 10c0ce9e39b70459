// Checks a sample's header against the file (SoundFont 2.04, section 7.10).
#pragma once

#include <optional>

#include "banks/contents.h"
#include "banks/sf2/tables.h"

namespace tutti::banks::sf2 {

/// Its `bytes` count from the start of the sample data.
struct CheckedSample : StoredSample {
    /// The header's loop points are both 0, and so lie before the sample.
    bool loopUnset = false;
    /// Worth a warning only if a preset plays the sample.
    std::optional<Fault> fault;
    bool used = false;
};

/// Also fills in `sample`. `dataSize` is that of the sample data, in bytes.
CheckedSample checkSample(const SampleRecord& record, std::uint64_t dataSize, Sample& sample);

}  // namespace tutti::banks::sf2
