#pragma once

#include <array>
#include <bitset>
#include <string>
#include <vector>

#include "midi/song/chunks.h"
#include "midi/song/loop_points.h"
#include "midi/song/sysex_store.h"
#include "midi/song/tempo_map.h"

namespace tutti::midi {

struct Track {
    /// Printable; empty if it has none.
    std::string name;
    std::int64_t notes = 0;
    /// The start is 0 except in format 2, where tracks follow one another.
    Tick start = 0;
    Tick end = 0;
    /// The port it starts on, as the file numbers them.
    std::uint8_t port = 0;
    ByteView events;
};

/// What one pass over the tracks learns: the summary, and all that a Cursor needs. It points into the file.
struct Score {
    /// A port event holds one byte.
    static constexpr int kPortNumbers = 256;

    /// The port that an event names, by its number or by a device's name.
    std::optional<std::uint8_t> portOf(const TrackEvent& event) const noexcept;

    int format = 0;
    std::vector<Track> tracks;
    TempoMap tempoMap;
    Tick ticks = 0;
    std::int64_t notes = 0;
    std::vector<int> playingChannels;
    /// By the file's port number. The ports in use are counted from 0, without gaps.
    std::array<std::uint8_t, kPortNumbers> firstChannelOfPort{};
    /// The names that stand for ports, in the order of those. None if the song has port events.
    std::vector<ByteView> devices;
    SysExStore sysEx;
    std::optional<LoopPoints> loop;
    /// For each channel of any port and each key, whether a track ends with a note that it has not ended.
    std::bitset<kPortChannels * 128> unpairedKeys;
};

/// Throws SongError.
Score readScore(const Chunks& chunks, Repairs& repairs);

}  // namespace tutti::midi
