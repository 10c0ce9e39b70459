#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "audio/buses.h"
#include "audio/effects/crossfade.h"
#include "audio/target.h"

namespace tutti::audio {

struct BusKernels {
    /// Adds `part` to `sum`, which is as long.
    void (*add)(std::span<const BlockBuses> part, std::span<BlockBuses> sum) noexcept;
    /// Writes one block of the sum of `rows`, at least one, times a ramping gain. `out` need not be aligned.
    void (*mixDown)(std::span<const Row* const> rows, float gainFrom, float gainTo, float* out) noexcept;
    /// Adds `row` times `gain` to `sum`.
    void (*addScaled)(const Row& row, Ramp gain, Row& sum) noexcept;
    /// Replaces `row` by itself times `gain`, plus `other` times `otherGain`.
    void (*blend)(Row& row, Ramp gain, const Row& other, Ramp otherGain) noexcept;
    /// Clips softly, by x / sqrt(1 + x^2). Each frame is the mean of that curve between its input and the one
    /// before, which weakens aliases. `last` is the input before the row's first, and becomes the row's last.
    void (*saturate)(Row& row, float& last) noexcept;
};

BusKernels busKernelsFor(Target target) noexcept;

}  // namespace tutti::audio
