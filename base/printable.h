#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace tutti {

/// Text from a file as valid UTF-8 without control characters. Bytes that are not UTF-8 are read as
/// Shift-JIS if they look like it, and otherwise as Latin-1.
std::string printable(std::string_view bytes);

bool isUtf8(std::string_view bytes);

/// Of an ASCII letter.
constexpr char lowerLetter(char letter) noexcept {
    return static_cast<char>(letter >= 'A' && letter <= 'Z' ? letter + 32 : letter);
}

inline std::string lowerCase(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), lowerLetter);
    return lower;
}

/// Whether `text` is that word, whatever the case of its ASCII letters.
inline bool sameWord(std::string_view text, std::string_view lower) {
    return std::ranges::equal(text, lower, {}, lowerLetter);
}

}  // namespace tutti
