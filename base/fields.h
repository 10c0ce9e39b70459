#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/printable.h"

namespace tutti {

/// Reads little-endian fields one after another. Past the end everything is 0.
class Fields {
public:
    explicit Fields(std::string_view bytes) : rest_(bytes) {}

    bool atEnd() const noexcept { return rest_.empty(); }
    std::string_view bytes(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }
    std::uint8_t u8() { return rest_.empty() ? 0 : bytes(1).front(); }
    std::uint16_t u16() {
        const unsigned low = u8();
        return low | unsigned{u8()} << 8;
    }
    std::uint32_t u32() {
        const std::uint32_t low = u16();
        return low | std::uint32_t{u16()} << 16;
    }
    /// Text that ends at a zero byte or with the field, made printable and without trailing spaces.
    std::string text(std::size_t size) {
        const std::string_view field = bytes(size);
        std::string result = printable(field.substr(0, field.find('\0')));
        result.erase(result.find_last_not_of(' ') + 1);
        return result;
    }

private:
    std::string_view rest_;
};

}  // namespace tutti
