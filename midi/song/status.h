// Status bytes, as files and cables carry them.
#pragma once

#include <cstdint>

#include "midi/event.h"

namespace tutti::midi {

inline constexpr std::uint8_t kMaxDataByte = 0x7F;
inline constexpr std::uint8_t kStartOfSysEx = 0xF0;
inline constexpr std::uint8_t kEndOfSysEx = 0xF7;

constexpr bool isStatus(std::uint8_t byte) noexcept {
    return byte > kMaxDataByte;
}

constexpr bool isChannelStatus(std::uint8_t byte) noexcept {
    return isStatus(byte) && byte < kStartOfSysEx;
}

/// How many data bytes follow a status other than SysEx.
constexpr int dataBytesAfter(std::uint8_t status) noexcept {
    constexpr std::uint8_t kTimeCode = 0xF1;
    constexpr std::uint8_t kSongPosition = 0xF2;
    constexpr std::uint8_t kSongSelect = 0xF3;
    if (status < kStartOfSysEx) {
        const auto kind = static_cast<Kind>(status & 0xF0);
        return kind == Kind::Program || kind == Kind::ChannelPressure ? 1 : 2;
    }
    if (status == kSongPosition) {
        return 2;
    }
    return status == kTimeCode || status == kSongSelect ? 1 : 0;
}

constexpr Event decodeEvent(std::uint8_t status, std::uint8_t data1, std::uint8_t data2,
                            std::uint8_t firstChannel = 0) noexcept {
    const auto kind = static_cast<Kind>(status & 0xF0);
    const bool numbered = kind < Kind::ChannelPressure;
    return Event::of(kind, firstChannel | (status & 0x0F), numbered ? data1 : 0,
                     numbered ? data2 : data1 + 128 * data2, Origin::Cable);
}

}  // namespace tutti::midi
