#include "base/printable.h"

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "base/os/system.h"
#include "base/within.h"

namespace tutti {
namespace {

/// Fields of fixed size cut characters in two, so a last, unfinished one is dropped. Not so if it is
/// the only sign of UTF-8, as in the Latin-1 "Café".
std::optional<std::u32string> decodeUtf8(std::string_view bytes) {
    constexpr std::array<char32_t, 5> kSmallest{0, 0, 0x80, 0x800, 0x10000};
    std::u32string text;
    for (std::size_t at = 0; at < bytes.size();) {
        const auto lead = static_cast<std::uint8_t>(bytes[at]);
        const int ones = std::countl_one(lead);
        if (ones == 1 || ones > 4) {
            return std::nullopt;
        }
        const std::size_t size = std::max(ones, 1);
        char32_t code = lead & (0x7F >> ones);
        for (const char next : bytes.substr(at + 1, size - 1)) {
            if ((next & 0xC0) != 0x80) {
                return std::nullopt;
            }
            code = code << 6 | (next & 0x3F);
        }
        if (at + size > bytes.size()) {
            return text.size() < at ? std::optional(text) : std::nullopt;
        }
        if (!isWithin(code, kSmallest[size], 0x10FFFF) || isWithin(code, 0xD800, 0xDFFF)) {
            return std::nullopt;
        }
        text.push_back(code);
        at += size;
    }
    return text;
}

/// Much Western text is valid Shift-JIS too, but its odd bytes stand inside words. So the signs are
/// a kana or common kanji that touches no ASCII letter, or three half-width kana in a row.
bool looksJapanese(std::string_view bytes) {
    const auto byteAt = [&](std::size_t at) -> char32_t {
        return at < bytes.size() ? static_cast<std::uint8_t>(bytes[at]) : 0;
    };
    const auto isLetter = [](char32_t code) { return isWithin(code | 0x20, 'a', 'z'); };
    bool afterLetter = false;
    int kanaRun = 0;
    for (std::size_t at = 0; at < bytes.size();) {
        const char32_t lead = byteAt(at);
        const bool common = isWithin(lead, 0x81, 0x9F);
        kanaRun = isWithin(lead, 0xA6, 0xDF) ? kanaRun + 1 : 0;
        if (kanaRun == 3 || (common && byteAt(at + 1) != 0 && !afterLetter && !isLetter(byteAt(at + 2)))) {
            return true;
        }
        afterLetter = isLetter(lead);
        at += common || lead >= 0xE0 ? 2 : 1;
    }
    return false;
}

std::optional<std::u32string> decodeShiftJis(std::string_view bytes) {
    // CP932 is the variant that Windows wrote; unlike plain Shift-JIS it keeps the backslash.
    const std::optional<std::string> text = os::utf8From("CP932", bytes, true);
    return text ? decodeUtf8(*text) : std::nullopt;
}

std::u32string decode(std::string_view bytes) {
    if (auto text = decodeUtf8(bytes)) {
        return *text;
    }
    if (auto text = looksJapanese(bytes) ? decodeShiftJis(bytes) : std::nullopt) {
        return *text;
    }
    std::u32string latin1;
    for (const char byte : bytes) {
        latin1.push_back(static_cast<std::uint8_t>(byte));
    }
    return latin1;
}

/// Includes what breaks lines or turns the direction of writing, and what XML may not hold.
bool isControl(char32_t code) {
    return code < 0x20 || isWithin(code, 0x7F, 0x9F) || isWithin(code, 0x2028, 0x202E) ||
           isWithin(code, 0x2066, 0x2069) || isWithin(code, 0xFFFE, 0xFFFF);
}

void appendUtf8(std::string& out, char32_t code) {
    constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
    int trailing = int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
    out.push_back(static_cast<char>(kLead[trailing] | code >> 6 * trailing));
    while (trailing-- > 0) {
        out.push_back(static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F)));
    }
}

}  // namespace

bool isUtf8(std::string_view bytes) {
    // With spaces after it, so that a character that is cut counts against it.
    return decodeUtf8(std::string(bytes) + "    ").has_value();
}

std::string printable(std::string_view bytes) {
    if (std::ranges::all_of(bytes, [](char byte) { return byte >= ' ' && byte <= '~'; })) {
        return std::string(bytes);
    }
    std::string out;
    for (const char32_t code : decode(bytes)) {
        if (isWithin(code, '\t', '\r')) {
            out.push_back(' ');
        } else if (!isControl(code)) {
            appendUtf8(out, code);
        }
    }
    return out;
}

}  // namespace tutti
