// The compressed samples of SF3.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "banks/contents.h"

namespace tutti::banks {

/// Decodes Ogg Vorbis, Opus, FLAC or WAV, whichever `stream` holds, as a StoredSample::Decoder.
bool decodeSample(std::string_view stream, std::size_t maxFrames, Decoded& decoded);

/// Rounds `frames` to 16 bits. If they overshoot full scale they are scaled to fit, and the result is
/// by how much, in centibels.
float quantize(std::span<const float> frames, std::int16_t* to) noexcept;

}  // namespace tutti::banks
