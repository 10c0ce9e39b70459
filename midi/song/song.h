#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "midi/message.h"

namespace tutti::midi {

/// The message names the file and the cause.
class SongError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An immutable MIDI file. It keeps the file's bytes and decodes events as they are played, so it
/// takes little more memory than the file does.
class Song {
public:
    /// Throws SongError.
    static std::shared_ptr<const Song> open(const std::filesystem::path& path);
    /// Copies `bytes`. `name` stands for the file in messages. Throws SongError.
    static std::shared_ptr<const Song> fromMemory(std::span<const std::byte> bytes, const std::string& name);

    /// The path it was opened with, or the name given to fromMemory().
    const std::string& source() const noexcept;
    /// Up to the last end of track.
    double seconds() const noexcept;
    /// The channels that have notes, as 16 * port + channel, ascending.
    const std::vector<int>& playingChannels() const noexcept;
    /// The bank inside an RMI file, or empty, and the offset to load it with.
    std::span<const std::byte> embeddedBank() const noexcept;
    int embeddedBankOffset() const noexcept;
    /// What was repaired: one line for each kind of fault, naming the file.
    const std::vector<std::string>& warnings() const noexcept;
};

}  // namespace tutti::midi
