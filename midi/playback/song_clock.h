#pragma once

#include <optional>

#include "base/units.h"
#include "midi/song/tempo_map.h"

namespace tutti::midi {

/// How fast songs are played.
struct Tempo {
    /// Times the song's own tempo.
    double multiplier = 1;
    /// In place of the song's tempo and of the multiplier.
    std::optional<double> fixedBpm;

    /// How long it takes between two ticks.
    double secondsOf(const TempoMap& map, Tick from, Tick to) const noexcept {
        return fixedBpm
                   ? 60 * (static_cast<double>(to - from) / map.ticksPerBeat()) / *fixedBpm
                   : (map.secondsAt(static_cast<double>(to)) - map.secondsAt(static_cast<double>(from))) /
                         multiplier;
    }
};

/// Lays a song's time on the audio clock. Every frame is worked out from one anchor, never from the
/// frame before, so rounding does not add up.
class SongClock {
public:
    explicit SongClock(double sampleRate) noexcept : sampleRate_(sampleRate) {}

    /// Puts that second of the song on `frame`. `map` must last until the next call.
    void anchor(const TempoMap& map, const Tempo& tempo, double seconds, Frame frame) noexcept;
    /// Goes on from `nextTick` of a song at exactly `tick` of this one, fraction of a frame included.
    void continueWith(const TempoMap& next, Tick tick, Tick nextTick = 0) noexcept;

    /// The nearest frame.
    Frame frameAt(Tick tick) const noexcept;
    /// In the song's own seconds.
    double secondsAt(Frame frame) const noexcept;

private:
    // Progress is what grows evenly with the frames: the song's seconds, or its ticks at a fixed tempo.
    double framesPerProgress() const noexcept;
    double framesAfterAnchor(Tick tick) const noexcept;

    double sampleRate_;
    const TempoMap* map_ = nullptr;
    Tempo tempo_;
    double anchorProgress_ = 0;
    Frame anchorFrame_ = 0;
    /// Added to the anchor's frame; at most a half either way.
    double anchorFraction_ = 0;
};

}  // namespace tutti::midi
