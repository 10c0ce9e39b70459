#pragma once

#include <compare>
#include <cstddef>
#include <deque>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "banks/bank.h"
#include "midi/event.h"
#include "midi/song/cursor.h"
#include "midi/song/song_error.h"

namespace tutti::midi {

/// An immutable MIDI file. It keeps the file's bytes and decodes events as they are played, so it
/// takes little more memory than the file does.
class Song {
public:
    /// Whether a file that begins so is a song. Give it kSongHeadBytes, or the whole of a shorter file.
    static bool recognise(std::span<const std::byte> head) noexcept;
    /// Also reads a pipe. Throws SongError.
    static std::shared_ptr<const Song> open(const std::filesystem::path& path);
    /// Copies `bytes`. `name` stands for the file in messages. Throws SongError.
    static std::shared_ptr<const Song> fromMemory(std::span<const std::byte> bytes, const std::string& name);

    Song(const Song&) = delete;
    Song& operator=(const Song&) = delete;

    /// The path it was opened with, or the name given to fromMemory().
    const std::string& source() const noexcept { return source_; }
    /// 0, 1 or 2.
    int format() const noexcept { return score_.format; }
    /// Up to the last end of track.
    double seconds() const noexcept { return tempoMap().secondsAt(static_cast<double>(ticks())); }
    Tick ticks() const noexcept { return score_.ticks; }
    Division division() const noexcept { return tempoMap().division(); }
    const TempoMap& tempoMap() const noexcept { return score_.tempoMap; }
    const std::vector<Track>& tracks() const noexcept { return score_.tracks; }
    std::int64_t notes() const noexcept { return score_.notes; }
    /// The channels that have notes, as 16 * port + channel, ascending.
    const std::vector<int>& playingChannels() const noexcept { return score_.playingChannels; }
    const std::optional<LoopPoints>& loop() const noexcept { return score_.loop; }
    /// The bank inside an RMI or XMF file, with no sample read yet. Null if there is none, or if it is too
    /// damaged.
    const std::shared_ptr<const banks::Bank>& bank() const noexcept { return bank_; }
    int bankOffset() const noexcept { return bankOffset_; }
    /// Reads all samples of its bank, and returns the warnings of both. Throws ReadError.
    std::vector<std::string> loadWhole() const;
    /// What was repaired: one line for each kind of fault, naming the file.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }

    /// For a Cursor.
    const Score& score() const noexcept { return score_; }
    /// Calls `visit(const Event&)` for every message, in order.
    template <class Visit>
    void forEachEvent(Visit visit) const {
        for (Cursor cursor(score_); !cursor.done(); cursor.advance()) {
            visit(cursor.event());
        }
    }

private:
    /// Calls `read` for the bytes, and puts the name before whatever goes wrong.
    template <class Read>
    static std::shared_ptr<const Song> make(const std::string& name, Read read);
    Song(std::vector<std::uint8_t> bytes, std::string source);

    std::vector<std::uint8_t> bytes_;
    /// The parts of the file that were compressed.
    std::deque<std::vector<std::uint8_t>> unpacked_;
    std::string source_;
    Score score_;
    std::shared_ptr<const banks::Bank> bank_;
    int bankOffset_ = 0;
    std::vector<std::string> warnings_;
};

}  // namespace tutti::midi
