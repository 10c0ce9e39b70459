#include "hosts/osc/codec/pattern.h"

#include <algorithm>
#include <cstdint>

namespace tutti::osc {
namespace {

/// Bit n is set if the pattern so far can match the name's first n characters.
using Positions = std::uint64_t;

bool isInSet(std::string_view set, char c) noexcept {
    const bool negated = set.starts_with('!');
    set.remove_prefix(negated ? 1 : 0);
    while (!set.empty()) {
        const std::size_t last = set.size() >= 3 && set[1] == '-' ? 2 : 0;
        if (c >= set[0] && c <= set[last]) {
            return !negated;
        }
        set.remove_prefix(last + 1);
    }
    return negated;
}

/// Moves on by `length` from each position where the rest of the name `fits`.
template <class Fits>
Positions advance(Positions from, std::string_view name, std::size_t length, Fits fits) noexcept {
    Positions to = 0;
    for (std::size_t at = 0; at + length <= name.size(); ++at) {
        if ((from >> at & 1) != 0 && fits(name.substr(at, length))) {
            to |= Positions{1} << (at + length);
        }
    }
    return to;
}

Positions advanceByAny(Positions from, std::string_view name, std::string_view choices) noexcept {
    Positions to = 0;
    for (std::size_t start = 0; start <= choices.size();) {
        const std::string_view choice = choices.substr(start, choices.find(',', start) - start);
        to |= advance(from, name, choice.size(), [&](std::string_view part) { return part == choice; });
        start += choice.size() + 1;
    }
    return to;
}

}  // namespace

bool matchesName(std::string_view pattern, std::string_view name) noexcept {
    Positions positions = name.size() <= kMaxNameLength ? 1 : 0;
    while (!pattern.empty() && positions != 0) {
        const char first = pattern.front();
        const std::size_t last = first == '[' ? pattern.find(']') : first == '{' ? pattern.find('}') : 0;
        if (last == std::string_view::npos) {
            return false;
        }
        const std::string_view inside = pattern.substr(1, std::max<std::size_t>(last, 1) - 1);
        if (first == '*') {
            positions |= 0 - positions;  // everything from the lowest position up
        } else if (first == '{') {
            positions = advanceByAny(positions, name, inside);
        } else {
            positions = advance(positions, name, 1, [&](std::string_view part) {
                return first == '[' ? isInSet(inside, part[0]) : first == '?' || first == part[0];
            });
        }
        pattern.remove_prefix(last + 1);
    }
    return positions != 0 && (positions >> name.size() & 1) != 0;
}

}  // namespace tutti::osc
