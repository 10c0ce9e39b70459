#pragma once

#include <cstdint>

namespace tutti::window {

/// 0xRRGGBBAA.
using Colour = std::uint32_t;

constexpr Colour faded(Colour colour, float opacity) noexcept {
    return (colour & ~0xFFU) | static_cast<Colour>(opacity * static_cast<float>(colour & 0xFFU));
}

inline constexpr Colour kBackground = 0x131519FF;
inline constexpr Colour kCard = 0x1D2026FF;
inline constexpr Colour kRaised = 0x2B2F38FF;
inline constexpr Colour kTrack = 0x363B46FF;
inline constexpr Colour kHover = 0xFFFFFF0D;
inline constexpr Colour kInk = 0xE9E6DFFF;
inline constexpr Colour kDimInk = 0x9BA1ACFF;
inline constexpr Colour kFaintInk = 0x767D8AFF;
/// For what the user has chosen, and for what sounds.
inline constexpr Colour kAccent = 0xEBB35EFF;
inline constexpr Colour kSound = 0x6CC5A5FF;
inline constexpr Colour kKeyswitch = 0x7FA8E8FF;
inline constexpr Colour kAlarm = 0xF08478FF;

inline constexpr float kGap = 10;
inline constexpr float kPadding = 12;
inline constexpr float kControlHeight = 24;

/// Where it is not installed, the system's sans-serif stands in.
inline constexpr const char* kTypeface = "Inter";

}  // namespace tutti::window
