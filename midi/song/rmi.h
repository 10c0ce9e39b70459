#pragma once

#include "midi/song/bytes.h"
#include "midi/song/repairs.h"

namespace tutti::midi {

/// What a RIFF wrapper holds.
struct RmiParts {
    ByteView song;
    /// A whole SoundFont file, or empty.
    ByteView bank;
    int bankOffset = 0;
};

bool isRmi(ByteView head) noexcept;
/// Throws SongError if there is no song inside.
RmiParts unwrapRmi(ByteView file, Repairs& repairs);

}  // namespace tutti::midi
