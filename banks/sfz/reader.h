// SFZ: version 1, and what real instruments use of the later ones.
#pragma once

#include "banks/contents.h"

namespace tutti::banks::sfz {

bool isBankHead(std::string_view head) noexcept;
Contents readBank(const ByteSource& source, Faults& faults);

}  // namespace tutti::banks::sfz
