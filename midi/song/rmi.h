#pragma once

#include "midi/song/bytes.h"
#include "midi/song/repairs.h"

namespace tutti::midi {

/// What a wrapper holds.
struct SongParts {
    ByteView song;
    /// A whole SoundFont or DLS file, or empty.
    ByteView bank;
    int bankOffset = 0;
};

bool isRmi(ByteView head) noexcept;
/// Throws SongError if there is no song inside.
SongParts unwrapRmi(ByteView file, Repairs& repairs);

}  // namespace tutti::midi
