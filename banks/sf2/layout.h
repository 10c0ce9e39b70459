// Finds the chunks of a SoundFont file (SoundFont 2.04, sections 3 to 6).
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "banks/riff.h"
#include "banks/sf2/faults.h"

namespace tutti::banks::sf2 {

inline bool isBankHead(std::string_view head) noexcept {
    return hasRiffForm(head, "sfbk");
}

/// Every extent lies inside the file.
struct Layout {
    std::string title;
    /// The upper 16 bits of all samples, and the compressed ones.
    Extent sampleData;
    /// One byte for each frame of `sampleData`, or empty.
    Extent lowBytes;
    /// The chunks of the preset data, and DMOD, by their ids.
    std::map<std::string, Extent> tables;
    /// The file is shorter than its header says.
    bool cutOff = false;
};

/// Throws ReadError.
Layout readLayout(const ByteSource& source, Faults& faults);

}  // namespace tutti::banks::sf2
