// The state that the kernels compute across voices, as a structure of arrays.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "audio/buses.h"

namespace tutti::audio {

/// Voices in a group. The same on every target, so that sums run in the same order.
inline constexpr int kLanes = 32;

template <class Value>
struct alignas(64) Lanes : std::array<Value, kLanes> {};

/// One bit for each lane.
using LaneMask = std::uint32_t;

constexpr LaneMask bitOf(int lane) {
    return LaneMask{1} << lane;
}

/// How many lanes there are up to the last one in `mask`.
constexpr int lanesUpTo(LaneMask mask) {
    return static_cast<int>(std::bit_width(mask));
}

/// For `for (int lane : EachLane{mask})`.
struct EachLane {
    LaneMask mask;

    EachLane begin() const noexcept { return *this; }
    static EachLane end() noexcept { return {0}; }
    bool operator==(const EachLane&) const = default;
    int operator*() const noexcept { return std::countr_zero(mask); }
    void operator++() noexcept { mask &= mask - 1; }
};

/// An envelope within a stage. Each block: level = level * factor + change.
struct EnvelopeLanes {
    Lanes<float> level;
    Lanes<float> factor;
    Lanes<float> change;
    Lanes<std::int32_t> framesLeft;
};

struct LfoLanes {
    /// In cycles, below 1. Negative during the delay.
    Lanes<float> phase;
    Lanes<float> cyclesPerBlock;
};

/// Sample positions and steps have this many fraction bits, as many as a float's mantissa.
inline constexpr int kFractionBits = 23;
inline constexpr std::int32_t kUnitStep = 1 << kFractionBits;

/// On a voice's timeline, in sample frames with kFractionBits fraction bits.
using Position = std::int64_t;

/// The values that ramp across a block.
struct Controls {
    /// Sample frames per output frame.
    Lanes<std::int32_t> step;
    Lanes<float> gain;
    /// Of a state-variable low-pass with g = tan(pi * cutoff / rate), k = 1 / Q and
    /// a = 2 / (1 + g * (g + k)): loss = a * g * (g + k), drive = a * g, feed = a * g * g.
    Lanes<float> loss;
    Lanes<float> drive;
    Lanes<float> feed;
};

/// How much a filter's output has of its input, and of twice its band-pass and its low-pass.
struct FilterMix {
    Lanes<float> input;
    Lanes<float> band;
    Lanes<float> low;
};

struct VoiceLanes {
    Position position(int lane) const noexcept {
        return (Position{whole[lane]} << kFractionBits) + fraction[lane];
    }
    void setPosition(int lane, Position position) noexcept {
        whole[lane] = static_cast<std::int32_t>(position >> kFractionBits);
        fraction[lane] = static_cast<std::int32_t>(position & (kUnitStep - 1));
    }

    Lanes<std::int32_t> whole;
    Lanes<std::int32_t> fraction;
    /// The timeline's limit if the voice is of the usual kind, 16-bit and four-point, and otherwise 0.
    Lanes<std::int32_t> plainLimit;
    /// How often it has gone back in its loop.
    Lanes<std::uint32_t> repeats;

    EnvelopeLanes volume;
    EnvelopeLanes mod;
    /// All bits set while the modulation envelope attacks, which is convex.
    Lanes<std::int32_t> modAttacks;
    LfoLanes modLfo;
    LfoLanes vibLfo;

    // In octaves: the pitch from a step of 1, the cutoff as log2(pi * hertz / rate).
    Lanes<float> pitch;
    Lanes<float> modLfoToPitch;
    Lanes<float> vibLfoToPitch;
    Lanes<float> modEnvToPitch;
    Lanes<float> glide;
    Lanes<float> glidePerBlock;
    Lanes<float> cutoff;
    Lanes<float> modLfoToCutoff;
    Lanes<float> modEnvToCutoff;

    /// 1 / Q.
    Lanes<float> damping;
    /// Attenuation and the filter's gain, as a factor.
    Lanes<float> gain;
    /// In doublings of the gain.
    Lanes<float> modLfoToGain;

    /// Where the last block ended. The gain leaves the volume envelope out.
    Controls reached;
    /// All bits set in a voice's first block, which has nothing to ramp from.
    Lanes<std::int32_t> fresh;
    Lanes<float> bandState;
    Lanes<float> lowState;
    FilterMix filterMix;

    /// The gain into each bus, and where it ramps to in the next block.
    std::array<Lanes<float>, kGainCount> busGain;
    std::array<Lanes<float>, kGainCount> busTarget;

    /// Whose buses those are.
    Lanes<std::int32_t> output;
    Lanes<std::int32_t> path;
};

/// Copies one lane of every member, all of which are rows of four-byte values.
template <class Members>
void copyLane(const Members& from, int fromLane, Members& to, int toLane) noexcept {
    const auto* source = reinterpret_cast<const char*>(&from) + sizeof(float) * fromLane;
    auto* destination = reinterpret_cast<char*>(&to) + sizeof(float) * toLane;
    for (std::size_t row = 0; row < sizeof(Members); row += sizeof(Lanes<float>)) {
        std::memcpy(destination + row, source + row, sizeof(float));
    }
}

inline void setBit(LaneMask& mask, int lane, bool value) noexcept {
    mask = (mask & ~bitOf(lane)) | LaneMask{value} << lane;
}

inline void moveBit(LaneMask& from, int fromLane, LaneMask& to, int toLane) noexcept {
    setBit(to, toLane, (from & bitOf(fromLane)) != 0);
    from &= ~bitOf(fromLane);
}

/// The controls at a block's first frame, and at the first frame of the next.
struct Ramps {
    Controls from;
    Controls to;
};

/// One filter of each voice, for one block.
struct FilterPass {
    const Controls& from;
    const Controls& to;
    const FilterMix& mix;
    Lanes<float>& bandState;
    Lanes<float>& lowState;
};

inline FilterPass filterOf(VoiceLanes& lanes, const Ramps& ramps) noexcept {
    return {ramps.from, ramps.to, lanes.filterMix, lanes.bandState, lanes.lowState};
}

/// One block of each voice.
using Rows = std::array<Row, kLanes>;

}  // namespace tutti::audio
