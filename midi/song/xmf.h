// The Extensible Music Format, in which phones kept a song with its DLS bank.
#pragma once

#include <deque>
#include <vector>

#include "midi/song/rmi.h"

namespace tutti::midi {

bool isXmf(ByteView head) noexcept;
/// Finds the first song and the first bank. What was compressed is put in `unpacked`. Throws SongError if
/// there is no song inside.
SongParts unwrapXmf(ByteView file, std::deque<std::vector<std::uint8_t>>& unpacked, Repairs& repairs);

}  // namespace tutti::midi
