#pragma once

#include <memory>
#include <vector>

#include "engine/synth/synth.h"
#include "hosts/fluidsynth/log.h"

/// Programs make these themselves too, in memory that is all zeros.
struct FluidSample {
    /// Always a copy, since the kernels read further past the end than a program leaves room for.
    struct Frames {
        std::vector<std::int16_t> words;
        std::vector<std::uint8_t> lowBytes;
        tutti::banks::SampleData data;
    };

    /// Null until it has sound. Its voices share it.
    std::shared_ptr<const Frames>* frames;
    char name[21];
    unsigned rate;
    unsigned loopStart;
    unsigned loopEnd;
    int rootKey;
    int correction;
};
