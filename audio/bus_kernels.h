#pragma once

#include <span>

#include "audio/buses.h"
#include "audio/target.h"

namespace tutti::audio {

struct BusKernels {
    /// Adds `part` to `sum`, which is as long.
    void (*add)(std::span<const BlockBuses> part, std::span<BlockBuses> sum) noexcept;
    /// Writes one block of the sum of `rows`, at least one, times a ramping gain. `out` need not be aligned.
    void (*mixDown)(std::span<const Row* const> rows, float gainFrom, float gainTo, float* out) noexcept;
};

BusKernels busKernelsFor(Target target) noexcept;

}  // namespace tutti::audio
