#pragma once

#include <optional>
#include <vector>

#include "midi/song/track_reader.h"

namespace tutti::midi {

/// Turns a song's SysEx packets into messages. Those that the file splits are joined here while the
/// song is read, so that playing them needs no buffer.
class SysExStore {
public:
    /// Takes every packet of the song, in the order of the file.
    void add(const TrackEvent& packet, Repairs& repairs);
    /// Completes a message that is still open. Call it at the end of each track.
    void flush(Repairs& repairs);

    /// The bytes between F0 and F7 of the message that `packet` completes, if it completes one.
    std::optional<ByteView> completedBy(const TrackEvent& packet) const noexcept;

private:
    struct Joined {
        /// The content of its last packet, in the file.
        const std::uint8_t* lastPacket;
        /// Its place in `joinedBytes_`.
        std::uint32_t offset;
        std::uint32_t size;
    };

    void close(Repairs& repairs);

    std::vector<Joined> joined_;
    std::vector<std::uint8_t> joinedBytes_;
    std::optional<Joined> open_;
};

}  // namespace tutti::midi
