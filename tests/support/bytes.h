// Making and reading the bytes of files and messages.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tutti::test {

using Bytes = std::vector<std::byte>;

inline Bytes bytesOf(std::string_view text) {
    const auto bytes = std::as_bytes(std::span(text));
    return {bytes.begin(), bytes.end()};
}

inline std::string_view textOf(std::span<const std::byte> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline bool mentions(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// Little-endian.
inline std::string fieldsOf(int bytesEach, std::initializer_list<std::int64_t> values) {
    std::string bytes;
    for (const std::int64_t value : values) {
        for (int byte = 0; byte < bytesEach; ++byte) {
            bytes += static_cast<char>(value >> 8 * byte);
        }
    }
    return bytes;
}

inline std::string riffChunk(std::string_view id, std::string_view body, bool padded = true) {
    return std::string(id)
        .append(fieldsOf(4, {std::ssize(body)}))
        .append(body)
        .append(padded ? body.size() % 2 : 0, '\0');
}

template <class Sample>
std::vector<Sample> samplesIn(std::string_view bytes) {
    std::vector<Sample> samples(bytes.size() / sizeof(Sample));
    std::copy_n(bytes.begin(), samples.size() * sizeof(Sample), reinterpret_cast<char*>(samples.data()));
    return samples;
}

}  // namespace tutti::test
