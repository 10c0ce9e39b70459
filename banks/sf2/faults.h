// What can be wrong in a SoundFont that still plays.
#pragma once

#include "banks/faults.h"

namespace tutti::banks::sf2 {

inline constexpr Fault kTableSize = "read only the whole records of tables that are cut short";
inline constexpr Fault kTableIndex = "ignored entries whose indices are out of order in";
inline constexpr Fault kLowBytesSize = "playing 16 of 24 bits because of a chunk of the wrong size";
inline constexpr Fault kDuplicatePreset = "ignored presets whose bank and program are already taken";
inline constexpr Fault kMissingInstrument = "ignored zones whose instrument does not exist in";
inline constexpr Fault kMissingSample = "ignored zones whose sample does not exist in";
inline constexpr Fault kStrayZone = "ignored global zones that do not come first in";
inline constexpr Fault kMisplacedRange =
    "ignored key or velocity ranges that do not come first in their zone in";
inline constexpr Fault kIllegalModulator =
    "ignored modulators with an illegal source, destination or transform in";
inline constexpr Fault kBrokenLink = "ignored modulators whose links are circular or lead nowhere in";
inline constexpr Fault kTooManyModulators = "ignored modulators past the limit for one zone in";
inline constexpr Fault kRomSample = "disabled samples that are in a sound card's ROM";
inline constexpr Fault kEmptySample = "disabled samples that have no data";
inline constexpr Fault kCutSample = "shortened samples that run past the end of the data";
inline constexpr Fault kSampleRate = "assumed 44100 Hz for samples without a usable rate";

}  // namespace tutti::banks::sf2
