#pragma once

#include <optional>
#include <vector>

#include "midi/song/bytes.h"
#include "midi/song/repairs.h"

namespace tutti::midi {

/// A Standard MIDI File taken apart.
struct Chunks {
    /// 0, 1 or 2.
    int format = 0;
    std::uint16_t division = 0;
    /// The events of each track, in the order of the file.
    std::vector<ByteView> tracks;
};

/// Where the MThd chunk begins, if it does so near the start.
std::optional<std::size_t> findHeader(ByteView file) noexcept;
/// Why a file without a header is refused, and what it seems to be instead.
std::string whyNotMidi(ByteView file);
/// Finds the tracks even where their number and lengths are stated wrongly. Throws SongError.
Chunks findChunks(ByteView file, Repairs& repairs);

}  // namespace tutti::midi
