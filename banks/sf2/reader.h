// Reads SF2 and SF3. Each pair of a preset's zone and one of its instrument's becomes a region.
#pragma once

#include "banks/contents.h"
#include "banks/sf2/layout.h"

namespace tutti::banks::sf2 {

Contents readBank(const ByteSource& source, Faults& faults);

}  // namespace tutti::banks::sf2
