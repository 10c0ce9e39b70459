// What a bank may ask for. docs/limits.md lists these figures.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tutti::banks {

/// Chunks in one RIFF list. Later ones are not looked at.
inline constexpr std::size_t kMaxChunks = 4096;
/// Records in one table of generators or modulators.
inline constexpr std::size_t kMaxRecords = 1 << 21;
/// Presets, instruments, samples, preset zones and instrument zones, each.
inline constexpr std::size_t kMaxItems = 1 << 18;
/// Pairs of a preset zone and an instrument zone in one preset, and in all of them.
inline constexpr std::size_t kMaxPresetPairs = 1 << 20;
inline constexpr std::size_t kMaxBankPairs = 1 << 28;
/// The regions of all presets, and their entries in the presets' indices by key.
inline constexpr std::size_t kMaxRegions = 1 << 22;
inline constexpr std::size_t kMaxIndexEntries = 1 << 25;
/// The modulators, inherited ones included, of all zones that have some of their own.
inline constexpr std::size_t kMaxBankModulators = 1 << 21;

inline constexpr std::size_t kMaxSampleFrames = (1 << 30) - 1;
/// One compressed sample: 25 minutes at 44.1 kHz.
inline constexpr std::size_t kMaxDecodedSampleFrames = 1 << 26;
/// All compressed samples of a bank: 4 GiB, as much as an SF2 file can hold.
inline constexpr std::size_t kMaxDecodedBankFrames = std::size_t{1} << 31;

/// The instruments of a DLS bank, in bytes.
inline constexpr std::size_t kMaxDlsInstrumentBytes = 1 << 26;

/// An SFZ file and those that it includes, each as often as it is included, with the defines filled in.
inline constexpr std::size_t kMaxSfzBytes = 1 << 26;
inline constexpr std::size_t kMaxIncludeDepth = 32;
inline constexpr std::size_t kMaxIncludes = 1 << 18;
inline constexpr std::size_t kMaxDefines = 1 << 14;
inline constexpr std::size_t kMaxDefineBytes = 4096;
inline constexpr std::size_t kLongestLabel = 128;
inline constexpr std::size_t kMaxSfzRegions = 1 << 17;
/// Controller ranges, routes, crossfades and points of a velocity curve: of one region, and of all headers,
/// inherited ones included.
inline constexpr std::size_t kMaxRegionRules = 512;
inline constexpr std::size_t kMaxSfzRules = 1 << 22;
/// The frames of all sample files, each side counted.
inline constexpr std::uint64_t kMaxSampleFileFrames = std::uint64_t{1} << 34;

}  // namespace tutti::banks
