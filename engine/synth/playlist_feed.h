#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/synth/synth.h"

namespace tutti::engine {

/// Makes all samples of a bank resident, and returns all its warnings. Throws ReadError.
std::vector<std::string> loadWhole(const banks::Bank& bank);

/// Feeds the player's events to the front half, with each song's own bank on top of the stack while it
/// plays. The Synth must outlive it, and its mutex guards this too.
///
/// Control playback through `synth.front().player()`.
class PlaylistFeed {
public:
    explicit PlaylistFeed(Synth& synth) : synth_(synth) {}
    PlaylistFeed(const PlaylistFeed&) = delete;
    PlaylistFeed& operator=(const PlaylistFeed&) = delete;
    ~PlaylistFeed();

    /// Appends to the playlist. A bank inside the song is read now, outside the mutex. Returns its
    /// warnings. Throws ReadError, adding nothing.
    std::vector<std::string> add(const std::shared_ptr<const midi::Song>& song);
    /// The same with the song's bank already read, or null.
    void add(const std::shared_ptr<const midi::Song>& song, const std::shared_ptr<const banks::Bank>& bank);
    /// Stops and empties the playlist.
    void clear();

    /// [event] Sends the events before `until`. False if the ring filled up first: render, then call it
    /// again.
    bool feed(Frame until);

private:
    struct SongBank {
        std::shared_ptr<const midi::Song> song;
        std::shared_ptr<const banks::Bank> bank;
    };

    /// Stacks the bank of the song that is about to sound, and returns how many frames that holds for.
    Frame stackSongBank(const midi::GuardedFrontHalf::Access& front) noexcept;

    Synth& synth_;
    std::vector<SongBank> songBanks_;
    const banks::Bank* stacked_ = nullptr;
    int stackedId_ = 0;
    Frame fed_ = 0;
};

}  // namespace tutti::engine
