// A song past one of these limits is refused.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tutti::midi {

/// A position in a song, in the units of its division.
using Tick = std::int64_t;

inline constexpr std::size_t kMaxSongBytes = std::size_t{1} << 31;
inline constexpr std::size_t kMaxTracks = 65535;
inline constexpr std::size_t kMaxTempoChanges = 4'000'000;
/// Times the slowest tempo, 2^24 microseconds a beat, this still fits 63 bits.
inline constexpr Tick kMaxTicks = Tick{1} << 39;
/// Of an XMF file.
inline constexpr std::size_t kMaxXmfNodes = 4096;
inline constexpr int kMaxXmfDepth = 16;
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1} << 27;
/// The MIDI header must lie within this many bytes of the start.
inline constexpr std::size_t kSongHeadBytes = 4096;

}  // namespace tutti::midi
