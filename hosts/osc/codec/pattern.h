// OSC's address patterns: `*`, `?`, `[a-z]`, `[!0-3]` and `{one,two}`.
#pragma once

#include <cstddef>
#include <string_view>

namespace tutti::osc {

inline constexpr std::size_t kMaxNameLength = 63;

inline bool isPattern(std::string_view address) noexcept {
    return address.find_first_of("*?[{") != std::string_view::npos;
}

/// Whether one level of a pattern matches one name of up to kMaxNameLength characters. It never
/// backtracks, so its time is at most the product of the lengths.
bool matchesName(std::string_view pattern, std::string_view name) noexcept;

}  // namespace tutti::osc
