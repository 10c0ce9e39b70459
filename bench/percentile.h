#pragma once

#include <algorithm>
#include <vector>

namespace tutti::bench {

/// The value that this share of them does not exceed.
inline double percentile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    return values.empty() ? 0
                          : values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

}  // namespace tutti::bench
