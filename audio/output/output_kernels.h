// The loops behind Limiter, Meter and PcmEncoder. They take any number of frames at any alignment.
#pragma once

#include "audio/output/meter.h"
#include "audio/target.h"
#include "base/units.h"

#include <cstddef>

namespace tutti::audio {

struct OutputKernels {
    /// The number of frames before the first that is past the threshold or not a number.
    int (*countQuiet)(const float* left, const float* right, int frames, float threshold);
    Levels::Side (*measure)(const float* samples, int frames);
    void (*toInt16)(const float* left, const float* right, int frames, Frame position, std::byte* out);
    /// Samples of `bits` bits, each in 32.
    void (*toInt32)(const float* left, const float* right, int frames, Frame position, int bits,
                    std::byte* out);
    void (*toFloat)(const float* left, const float* right, int frames, std::byte* out);
};

OutputKernels outputKernelsFor(Target target);

}  // namespace tutti::audio
