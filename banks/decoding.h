// Samples that are not plain 16-bit frames: the compressed ones of a bank, and sound files.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "banks/contents.h"

namespace tutti::banks {

// These two are StoredSample::Decoders, for Ogg Vorbis, Opus, FLAC, WAV and AIFF.

/// Mixes two sides down.
bool decodeSample(std::string_view stream, std::size_t maxFrames, Decoded& decoded);
/// Keeps the first two sides and up to 24 bits.
bool decodeFile(std::string_view stream, std::size_t maxFrames, Decoded& decoded);

/// What the head of a sound file says.
struct SoundFileInfo {
    bool stereo = false;
    std::uint32_t rate = 0;
    /// 0 if only decoding tells.
    std::uint64_t frames = 0;
    std::optional<Loop> loop;
    std::optional<int> rootKey;
};

/// Nothing unless decodeFile() can read it.
std::optional<SoundFileInfo> probeFile(const ByteSource& file);

/// Rounds `frames` to 16 bits. If they overshoot full scale they are scaled to fit, and the result is
/// by how much, in centibels.
float quantize(std::span<const float> frames, std::int16_t* to) noexcept;

/// The same to 24 bits, of which the low eight are dropped if `lowBytes` is null. Frames that came from
/// integers stay exact.
float splitExactly(std::span<const float> frames, std::int16_t* to, std::uint8_t* lowBytes) noexcept;

}  // namespace tutti::banks
