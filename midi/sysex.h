#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace tutti::midi {

// Addresses have a byte for each of their three parts.
namespace gs {
inline constexpr int kModeSet = 0x00'00'7F;
inline constexpr int kMasterTune = 0x40'00'00;
inline constexpr int kMasterVolume = 0x40'00'04;
inline constexpr int kMasterKeyShift = 0x40'00'05;
inline constexpr int kMasterPan = 0x40'00'06;
inline constexpr int kReset = 0x40'00'7F;
}  // namespace gs

namespace xg {
inline constexpr int kMasterTune = 0x00'00'00;
inline constexpr int kMasterVolume = 0x00'00'04;
inline constexpr int kTranspose = 0x00'00'06;
inline constexpr int kResetDrums = 0x00'00'7D;
inline constexpr int kSystemOn = 0x00'00'7E;
inline constexpr int kResetAll = 0x00'00'7F;
}  // namespace xg

/// A system exclusive message, taken apart.
struct SysEx {
    enum class Family : std::uint8_t { Unknown, NonRealTime, RealTime, Gs, Xg };

    static constexpr int kGm1On = 0x09'01;
    static constexpr int kGmOff = 0x09'02;
    static constexpr int kGm2On = 0x09'03;

    /// `bytes` lie between F0 and F7. One that is malformed, or for another device, is Unknown.
    static SysEx decode(std::span<const std::uint8_t> bytes) noexcept {
        constexpr int kRoland = 0x41;
        constexpr int kYamaha = 0x43;
        const auto parameters = [](Family family, std::span<const std::uint8_t> data) {
            return data.size() < 4
                       ? SysEx{}
                       : SysEx{family, data[0] << 16 | data[1] << 8 | data[2],
                               data.subspan(3, std::min<std::size_t>(data.size() - 3, 128 - data[2]))};
        };
        if (bytes.size() < 4 || std::ranges::any_of(bytes, [](std::uint8_t byte) { return byte > 127; })) {
            return {};
        }
        if (bytes[0] >= 0x7E) {
            return {bytes[0] == 0x7F ? Family::RealTime : Family::NonRealTime, bytes[2] << 8 | bytes[3],
                    bytes.subspan(4)};
        }
        const bool forUs = bytes[1] == 0x10 || bytes[1] == 0x7F || bytes[1] == 0;
        if (bytes[0] == kRoland && forUs && bytes[2] == 0x42 && bytes[3] == 0x12 && bytes.size() > 4) {
            // The last byte is a checksum, which songs often get wrong.
            return parameters(Family::Gs, bytes.subspan(4, bytes.size() - 5));
        }
        if (bytes[0] != kYamaha || bytes[2] != 0x4C) {
            return {};
        }
        if (bytes[1] >> 4 == 0 && bytes.size() > 9) {
            // A bulk dump has a count before its address, and a checksum last.
            const std::size_t count = 128 * bytes[3] + bytes[4];
            return parameters(Family::Xg, bytes.subspan(5, std::min(3 + count, bytes.size() - 6)));
        }
        return bytes[1] >> 4 == 1 ? parameters(Family::Xg, bytes.subspan(3)) : SysEx{};
    }

    /// Whether a message of this family resets its port when it comes to that address.
    bool resetsAt(int at) const noexcept {
        return (family == Family::NonRealTime && (at == kGm1On || at == kGm2On)) ||
               (family == Family::Gs && (at == gs::kReset || at == gs::kModeSet)) ||
               (family == Family::Xg && (at == xg::kSystemOn || at == xg::kResetAll));
    }

    Family family = Family::Unknown;
    /// The two sub-IDs of a universal message. In GS and XG, the address of the first value; the others
    /// follow.
    int address = 0;
    std::span<const std::uint8_t> values;
};

}  // namespace tutti::midi
