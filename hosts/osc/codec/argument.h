#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <string_view>

#include "hosts/osc/codec/time_tag.h"

namespace tutti::osc {

/// One argument of any OSC 1.1 type. It converts from the C++ types that have a tag of their own.
struct Argument {
    /// The type tag. `[` and `]` count as arguments without a value.
    char type = 'N';
    /// Of i, f, c, r, m, h, d and t: the bytes read as one number.
    std::uint64_t bits = 0;
    /// Of s, S and b, in memory that someone else owns.
    std::string_view bytes;

    Argument() = default;
    Argument(char tag, std::uint64_t number, std::string_view data = {}) noexcept
        : type(tag), bits(number), bytes(data) {}
    Argument(std::int32_t value) noexcept : type('i'), bits(static_cast<std::uint32_t>(value)) {}
    Argument(std::int64_t value) noexcept : type('h'), bits(value) {}
    Argument(float value) noexcept : type('f'), bits(std::bit_cast<std::uint32_t>(value)) {}
    Argument(double value) noexcept : type('d'), bits(std::bit_cast<std::uint64_t>(value)) {}
    Argument(bool value) noexcept : type(value ? 'T' : 'F') {}
    Argument(TimeTag time) noexcept : type('t'), bits(time.bits) {}
    /// The text holds no zero byte.
    Argument(std::string_view text) noexcept : type('s'), bytes(text) {}
    Argument(const char* text) noexcept : type('s'), bytes(text) {}

    std::int32_t int32() const noexcept { return static_cast<std::int32_t>(bits); }
    float float32() const noexcept { return std::bit_cast<float>(static_cast<std::uint32_t>(bits)); }
    bool isText() const noexcept { return type == 's' || type == 'S'; }

    /// The value of i, h, f, d, T or F. NaN for the rest.
    double number() const noexcept {
        switch (type) {
        case 'i':
            return int32();
        case 'h':
            return static_cast<double>(static_cast<std::int64_t>(bits));
        case 'f':
            return float32();
        case 'd':
            return std::bit_cast<double>(bits);
        case 'T':
            return 1;
        case 'F':
            return 0;
        default:
            return std::numeric_limits<double>::quiet_NaN();
        }
    }

    bool operator==(const Argument&) const = default;
};

}  // namespace tutti::osc
