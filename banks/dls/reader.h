// Downloadable Sounds, levels 1 and 2 and Mobile DLS.
#pragma once

#include "banks/contents.h"
#include "banks/riff.h"

namespace tutti::banks::dls {

inline bool isBankHead(std::string_view head) noexcept {
    return hasRiffForm(head, "DLS ");
}

Contents readBank(const ByteSource& source, Faults& faults);

}  // namespace tutti::banks::dls
