#pragma once

#include <cstdint>
#include <vector>

#include "midi/song/limits.h"

namespace tutti::midi {

/// The header's word for the length of a tick: a part of a beat, or a part of a SMPTE frame.
struct Division {
    std::uint16_t word = 96;

    bool isSmpte() const noexcept { return (word & 0x8000) != 0; }
    /// For SMPTE: 24, 25, 30, or 29 for 29.97.
    int framesPerSecond() const noexcept { return 256 - (word >> 8); }
    /// Per beat, or per SMPTE frame.
    int ticks() const noexcept { return isSmpte() ? word & 0xFF : word; }
};

struct TempoChange {
    static constexpr std::int32_t kDefault = 500'000;

    Tick tick = 0;
    /// At least 1.
    std::int32_t microsecondsPerBeat = kDefault;
};

/// Converts between ticks and seconds. Time is summed in integers and divided once, so it cannot drift.
class TempoMap {
public:
    TempoMap() : TempoMap({}, {}) {}
    /// Of changes on the same tick, the last counts. A SMPTE division ignores them all.
    TempoMap(Division division, const std::vector<TempoChange>& changes);

    Division division() const noexcept { return division_; }
    /// Under a SMPTE division a beat is taken to be half a second.
    double ticksPerBeat() const noexcept { return ticksPerBeat_; }
    /// How many stretches of constant tempo there are.
    std::size_t size() const noexcept { return stretches_.size(); }

    /// `tick` may have a fraction.
    double secondsAt(double tick) const noexcept;
    double tickAt(double seconds) const noexcept;
    double beatsPerMinuteAt(double tick) const noexcept;

private:
    struct Stretch {
        Tick tick;
        /// Its start, in units of which unitsPerSecond_ make a second.
        std::int64_t units;
        std::int64_t unitsPerTick;

        std::int64_t unitsAt(Tick later) const noexcept { return units + (later - tick) * unitsPerTick; }
    };

    /// The last stretch whose `key` is at most `value`, or else the first.
    const Stretch& stretchAt(double value, std::int64_t Stretch::* key) const noexcept;

    Division division_;
    double ticksPerBeat_;
    double unitsPerSecond_;
    std::vector<Stretch> stretches_;
};

}  // namespace tutti::midi
