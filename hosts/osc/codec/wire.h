// How OSC lays out bytes: big-endian numbers, and everything padded with zeros to whole words.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace tutti::osc::wire {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::size_t kWord = 4;
inline constexpr std::string_view kBundleMark{"#bundle\0", 8};
/// The mark and the time tag.
inline constexpr std::size_t kBundleHeader = 16;

/// What follows the type tags for one argument.
enum class Payload : std::uint8_t { Unknown, None, Word, TwoWords, String, Blob };

inline constexpr std::array<Payload, 256> kPayloads = [] {
    std::array<Payload, 256> payloads{};
    const auto give = [&](Payload payload, std::string_view tags) {
        for (const unsigned char tag : tags) {
            payloads[tag] = payload;
        }
    };
    give(Payload::None, "TFNI[]");
    give(Payload::Word, "ifcrm");
    give(Payload::TwoWords, "hdt");
    give(Payload::String, "sS");
    give(Payload::Blob, "b");
    return payloads;
}();

constexpr Payload payloadOf(char tag) noexcept {
    return kPayloads[static_cast<unsigned char>(tag)];
}

constexpr std::size_t padded(std::size_t bytes) noexcept {
    return (bytes + kWord - 1) & ~(kWord - 1);
}

/// In the processor's byte order, from any alignment.
template <class Number>
Number loadNative(const char* at) noexcept {
    Number number;
    std::memcpy(&number, at, sizeof number);
    return number;
}

inline std::uint32_t load32(const char* at) noexcept {
    return __builtin_bswap32(loadNative<std::uint32_t>(at));
}

inline std::uint64_t load64(const char* at) noexcept {
    return __builtin_bswap64(loadNative<std::uint64_t>(at));
}

inline void store32(char* at, std::uint32_t number) noexcept {
    number = __builtin_bswap32(number);
    std::memcpy(at, &number, sizeof number);
}

}  // namespace tutti::osc::wire
