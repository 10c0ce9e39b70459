#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/units.h"

namespace tutti::banks {

/// Entry n is the greatest magnitude among the frames from n * kPeakFrames to the end.
inline std::vector<std::uint16_t> peaksOnward(std::span<const std::int16_t> frames) {
    std::vector<std::uint16_t> peaks(frames.size() / kPeakFrames + 1);
    std::int16_t lowest = 0;
    std::int16_t highest = 0;
    for (std::size_t entry = peaks.size(); entry-- > 0;) {
        const auto rest = frames.subspan(entry * kPeakFrames);
        for (const std::int16_t frame : rest.first(std::min<std::size_t>(rest.size(), kPeakFrames))) {
            lowest = std::min(lowest, frame);
            highest = std::max(highest, frame);
        }
        peaks[entry] = static_cast<std::uint16_t>(std::max(-lowest, int{highest}));
    }
    return peaks;
}

}  // namespace tutti::banks
