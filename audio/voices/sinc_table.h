#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace tutti::audio {

/// Kaiser-windowed sinc kernels that pass 87 % of the band and stop all beyond it. A voice that plays
/// faster than its sample's rate gets a kernel stretched to match, so it does not alias, up to three
/// octaves.
class SincTable {
public:
    static constexpr int kBaseTaps = 96;
    static constexpr int kMostTaps = 8 * kBaseTaps;

    /// Row r holds the weights for a position r / phases past tap taps / 2 - 1. There are phases + 1
    /// rows, to interpolate between. `taps` is a multiple of 16.
    struct Kernel {
        std::int32_t highestStep = 0;
        int taps = 0;
        int phases = 0;
        const float* rows = nullptr;
    };

    /// Constant once built. The first call takes some milliseconds: not for the audio thread.
    static const SincTable& shared();

    const Kernel& kernelFor(std::int32_t step) const noexcept;

private:
    static constexpr int kStretchesPerOctave = 8;
    struct alignas(64) Weights : std::array<float, 16> {};

    SincTable();

    std::array<Kernel, 3 * kStretchesPerOctave + 1> kernels_;
    std::vector<Weights> weights_;
};

}  // namespace tutti::audio
