#pragma once

#include "banks/dls/reader.h"
#include "banks/sf2/reader.h"
#include "banks/sfz/reader.h"

namespace tutti::banks {

/// A file that none recognises goes to the one with its extension, or else to the last, which says what else
/// it seems to be.
inline constexpr Format kFormats[] = {{dls::isBankHead, dls::readBank},
                                      {sfz::isBankHead, sfz::readBank, ".sfz"},
                                      {sf2::isBankHead, sf2::readBank}};

}  // namespace tutti::banks
