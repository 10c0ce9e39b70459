#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "audio/voices/lanes.h"

namespace tutti::audio {

/// Sinc interpolation in two steps, of which only the short one depends on a position's fraction.
///
/// First a Kaiser-windowed sinc *doubles* the sample's rate: points 2n and 2n + 1 lie a quarter and three
/// quarters past frame n. It passes 87 % of the band and stops all beyond it. A voice that plays faster than
/// its sample's rate gets a kernel stretched to match, so it does not alias, up to three octaves.
///
/// With the images that far away, a bell over eight points then *smooths* them away. The first step lifts the
/// treble by what this one takes off.
class SincTable {
public:
    static constexpr int kBaseTaps = 96;
    static constexpr int kMostTaps = 8 * kBaseTaps;
    static constexpr int kBellPoints = 8;
    /// The bits of a position below half a frame are a bell's phase, and how far it is past that.
    static constexpr int kPhaseBits = 7;
    static constexpr int kPastBits = kFractionBits - 1 - kPhaseBits;
    /// Added to a position, it gives one whose half frames count the points: the first under the bell, and
    /// the phase.
    static constexpr Position kToFirstPoint = -Position{kUnitStep} * (kBellPoints - 1) / 4;
    /// How many frames behind a position are read, at most.
    static constexpr int kReach = kMostTaps / 2 + kBellPoints / 4;

    /// For the frames n + 1 + k and n - k. Both points get their sum times `even`. Point 2n gets their
    /// difference times `odd` as well, and point 2n + 1 loses that.
    struct TapPair {
        float even = 0;
        float odd = 0;
    };

    struct Kernel {
        std::int32_t highestStep = 0;
        /// By k.
        std::vector<TapPair> pairs;
    };

    /// The weights of points m - 3 to m + 4 for a position that is a phase past m, and their change up to the
    /// next.
    struct alignas(64) Bell {
        std::array<float, kBellPoints> weights;
        std::array<float, kBellPoints> changes;
    };

    /// These two take the low bits of a position to which kToFirstPoint has been added.
    static constexpr int phaseOf(std::uint32_t position) noexcept {
        return static_cast<int>(position >> kPastBits) & ((1 << kPhaseBits) - 1);
    }
    /// From 0 to 1.
    static constexpr float pastPhaseOf(std::uint32_t position) noexcept {
        return static_cast<float>(static_cast<int>(position) & ((1 << kPastBits) - 1)) / (1 << kPastBits);
    }

    /// Constant once built. The first call takes some milliseconds: not for the audio thread.
    static const SincTable& shared();

    const Kernel& kernelFor(std::int32_t step) const noexcept;
    const Bell& bellAt(int phase) const noexcept { return bells_[phase]; }

private:
    static constexpr int kStretchesPerOctave = 8;

    SincTable();

    std::array<Kernel, 3 * kStretchesPerOctave + 1> kernels_;
    std::array<Bell, 1 << kPhaseBits> bells_;
};

}  // namespace tutti::audio
