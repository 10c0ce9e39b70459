#pragma once

#include <optional>

#include "midi/song/track_reader.h"

namespace tutti::midi {

/// The part of a song that repeats. Events on its last tick belong to what follows.
struct LoopPoints {
    Tick start = 0;
    Tick end = 0;
    bool operator==(const LoopPoints&) const = default;
};

/// Finds the loop of a game's song, among its events in any order.
class LoopFinder {
public:
    void take(const TrackEvent& event, Tick tick) noexcept;
    /// Without a start it is the song's start, and without an end the song's end.
    std::optional<LoopPoints> result(Tick songEnd) const noexcept;

private:
    struct Marks {
        void markStart(Tick tick) noexcept { start = std::min(start.value_or(tick), tick); }
        void markEnd(Tick tick) noexcept { end = std::max(end.value_or(tick), tick); }

        std::optional<Tick> start;
        std::optional<Tick> end;
    };

    // The first that a song has counts: markers, EMIDI's controllers for the song and for a track, and RPG
    // Maker's.
    Marks markers_;
    Marks global_;
    Marks track_;
    Marks rpgMaker_;
    /// EMIDI gives controller 111 another meaning.
    bool designatesTracks_ = false;
};

}  // namespace tutti::midi
