#pragma once

#include "banks/sf2/reader.h"

namespace tutti::banks {

/// A file that none recognises goes to the last, which says what else it seems to be.
inline constexpr Format kFormats[] = {{sf2::isBankHead, sf2::readBank}};

}  // namespace tutti::banks
