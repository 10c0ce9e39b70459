// The compressed samples of SF3.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace tutti::banks {

/// Replaces `frames` by the sound of an Ogg Vorbis stream, in mono and with full scale at 1: as much as can
/// be decoded, which may be nothing. Returns false if there are more than `maxFrames`.
bool decodeVorbis(std::string_view stream, std::size_t maxFrames, std::vector<float>& frames);

/// Rounds `frames` to 16 bits. If they overshoot full scale they are scaled to fit, and the result is
/// by how much, in centibels.
float quantize(std::span<const float> frames, std::int16_t* to) noexcept;

}  // namespace tutti::banks
