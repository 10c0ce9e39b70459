// Reading fields of a file. None of these looks past the end of what it is given.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

namespace tutti::midi {

using ByteView = std::span<const std::uint8_t>;

/// As much of that range as exists.
inline ByteView slice(ByteView bytes, std::size_t from, std::size_t count = SIZE_MAX) noexcept {
    from = std::min(from, bytes.size());
    return bytes.subspan(from, std::min(count, bytes.size() - from));
}

inline std::string_view asText(ByteView bytes) noexcept {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline bool hasAt(ByteView bytes, std::size_t at, std::string_view text) noexcept {
    return asText(slice(bytes, at)).starts_with(text);
}

inline std::size_t bigEndian(ByteView field) noexcept {
    std::size_t value = 0;
    for (const std::uint8_t byte : field) {
        value = value << 8 | byte;
    }
    return value;
}

inline std::size_t littleEndian(ByteView field) noexcept {
    std::size_t value = 0;
    for (std::size_t i = field.size(); i-- > 0;) {
        value = value << 8 | field[i];
    }
    return value;
}

/// A chunk begins with four letters and four bytes of length, in RIFF and in MIDI files alike.
inline constexpr std::size_t kChunkHeaderBytes = 8;

}  // namespace tutti::midi
