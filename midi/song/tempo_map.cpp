#include "midi/song/tempo_map.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tutti::midi {

TempoMap::TempoMap(Division division, const std::vector<TempoChange>& changes) : division_(division) {
    if (division.isSmpte()) {
        // "29" stands for 30 frames in 1.001 seconds.
        const bool dropFrame = division.framesPerSecond() == 29;
        const int unitsPerTick = dropFrame ? 1001 : 1000;
        unitsPerSecond_ = 1000.0 * (dropFrame ? 30 : division.framesPerSecond()) * division.ticks();
        ticksPerBeat_ = unitsPerSecond_ / unitsPerTick / 2;
        stretches_.push_back({0, 0, unitsPerTick});
        return;
    }

    ticksPerBeat_ = division.ticks();
    unitsPerSecond_ = 1e6 * ticksPerBeat_;
    stretches_.push_back({0, 0, TempoChange::kDefault});
    std::vector<std::uint32_t> order(changes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t index) { return std::pair(changes[index].tick, index); });
    for (const std::uint32_t index : order) {
        const TempoChange& change = changes[index];
        Stretch& last = stretches_.back();
        if (change.tick == last.tick) {
            last.unitsPerTick = change.microsecondsPerBeat;
        } else if (change.microsecondsPerBeat != last.unitsPerTick) {
            stretches_.push_back({change.tick, last.unitsAt(change.tick), change.microsecondsPerBeat});
        }
    }
}

double TempoMap::secondsAt(double tick) const noexcept {
    const Stretch& stretch = stretchAt(tick, &Stretch::tick);
    const auto whole = static_cast<Tick>(tick);
    return (stretch.unitsAt(whole) + (tick - whole) * stretch.unitsPerTick) / unitsPerSecond_;
}

double TempoMap::tickAt(double seconds) const noexcept {
    const double units = seconds * unitsPerSecond_;
    const Stretch& stretch = stretchAt(units, &Stretch::units);
    return stretch.tick + (units - stretch.units) / stretch.unitsPerTick;
}

double TempoMap::beatsPerMinuteAt(double tick) const noexcept {
    return 60 * unitsPerSecond_ / (ticksPerBeat_ * stretchAt(tick, &Stretch::tick).unitsPerTick);
}

const TempoMap::Stretch& TempoMap::stretchAt(double value, std::int64_t Stretch::* key) const noexcept {
    const auto begun = [&](const Stretch& stretch) { return stretch.*key <= value; };
    return std::partition_point(stretches_.begin() + 1, stretches_.end(), begun)[-1];
}

}  // namespace tutti::midi
