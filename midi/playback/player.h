#pragma once

#include <memory>

#include "midi/front/front_half.h"
#include "midi/song/song.h"

namespace tutti::midi {

/// Feeds a playlist to the front half, each event stamped with its frame. It has no thread or lock of
/// its own: the caller holds the front half's lock for every call. Changes take effect at the frame
/// that has been fed up to.
class Player {
public:
    Player(FrontHalf& front, double sampleRate);

    /// [allocates]
    void add(std::shared_ptr<const Song> song);
    /// Starts or resumes at `frame`.
    void play(Frame frame) noexcept;
    /// Moves within the current song, chasing programs, controllers and SysEx.
    void seek(double seconds) noexcept;
    /// How many times the playlist is played; -1 is for ever. Repeats follow without a gap.
    void setLoops(int count) noexcept;

    /// Sends the events before `until` and returns `until`. If the front half is congested, it stops
    /// early and returns the frame of the first event not sent. At the end of each song it lifts the
    /// pedals and releases the notes.
    Frame feed(Frame until) noexcept;
    /// Whether the playlist has run out, and the frame where it did.
    bool finished() const noexcept;
    Frame endFrame() const noexcept;
};

}  // namespace tutti::midi
