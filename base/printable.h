#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace tutti {

/// Text from a file as valid UTF-8 without control characters. Bytes that are not UTF-8 are read as
/// Shift-JIS if they look like it, and otherwise as Latin-1.
std::string printable(std::string_view bytes);

/// Whether `text` is that word, whatever the case of its ASCII letters.
inline bool sameWord(std::string_view text, std::string_view lowerCase) {
    return std::ranges::equal(text, lowerCase,
                              [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a + 32 : a) == b; });
}

}  // namespace tutti
