#pragma once

#include "midi/front/tone.h"

namespace tutti::midi {

/// The NRPNs of the Sound Blaster AWE32, which stand in for a region's own values.
void applyAwe32(const Part& part, const banks::Region& region, GeneratorValues& values) noexcept;

}  // namespace tutti::midi
