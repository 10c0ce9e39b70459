// Ways to fetch the four neighbours of each of kWidth consecutive positions. Part of
// vector_kernels.cpp.
//
// Each takes the `wholes` of two vectors of positions as split() gives them, which `half` of those is meant,
// the `origins` of its first lane, and a `window` whose frame 0 is the first tap of position 0.

/// Frames between two origins.
constexpr int kOriginFrames = HWY_TARGET == HWY_AVX3 ? 16 : 4;

/// The whole part of every kOriginFrames-th position of one voice. Right while the block spans less than 2^9
/// frames.
struct Origins {
    std::uint32_t operator[](int index) const { return static_cast<std::uint32_t>(rows[index][lane]); }

    const Lanes<std::int32_t>* rows;
    int lane;
};

/// For each position, the first two taps and the last two.
struct Taps {
    // An implicit one would not be compiled for the target, which NEON's vectors object to.
    HWY_INLINE Taps(Shorts first, Shorts last) : early(first), late(last) {}

    Shorts early, late;
};

constexpr hn::ScalableTag<std::uint8_t> kBytes;
/// Four 16-bit values in each lane.
constexpr hn::ScalableTag<std::uint64_t> kQuads;

HWY_INLINE Shorts allShorts(int value) {
    return hn::Set(kShorts, static_cast<std::int16_t>(value));
}

/// In each 128-bit part, the bytes that `order` names.
HWY_INLINE Shorts shuffled(Shorts bytes, const std::uint8_t (&order)[16]) {
    return hn::TableLookupBytes(bytes, hn::BitCast(kShorts, hn::LoadDup128(kBytes, order)));
}

/// Narrows two vectors of positions, doubled so that their whole parts fill the highest bytes. Each 128-bit
/// part gets four of the first and four of the second. Both bytes of a lane of `wholes` hold the same.
HWY_INLINE void split(Ints first, Ints second, Shorts& wholes, Shorts& fractions) {
    static_assert(kFractionBits + 1 == 24 && kWeightBits == 15);
    alignas(16) static constexpr std::uint8_t kOrder[] = {1, 2, 5, 6, 9,  10, 13, 14,
                                                          3, 3, 7, 7, 11, 11, 15, 15};
    const auto a = hn::BitCast(kQuads, shuffled(hn::BitCast(kShorts, first), kOrder));
    const auto b = hn::BitCast(kQuads, shuffled(hn::BitCast(kShorts, second), kOrder));
    fractions = hn::BitCast(
        kShorts, hn::ShiftRight<1>(hn::BitCast(kUnsignedShorts, hn::InterleaveLower(kQuads, a, b))));
    wholes = hn::BitCast(kShorts, hn::InterleaveUpper(kQuads, a, b));
}

/// Two values for each position of one of the vectors that were split.
HWY_INLINE Shorts paired(int half, Shorts first, Shorts second) {
    return half == 0 ? hn::InterleaveLower(kShorts, first, second)
                     : hn::InterleaveUpper(kShorts, first, second);
}

#if HWY_TARGET == HWY_AVX3

/// Loads 32 or 64 frames and permutes them.
template <int kLoads>
struct PermutedTaps {
    /// Fifteen steps, a fraction and one more tap must stay within the frames loaded.
    static constexpr std::int32_t kStepLimit = 2 * kLoads * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Shorts wholes, int half, Origins origins) {
        const Shorts at =
            paired(half, wholes, wholes + allShorts(1)) - allShorts(static_cast<int>(origins[0]));
        const auto pairs = [&](const std::int16_t* frames) HWY_ATTR {
            const __m512i low = _mm512_loadu_si512(frames);
            return Shorts{kLoads == 1
                              ? _mm512_permutexvar_epi16(at.raw, low)
                              : _mm512_permutex2var_epi16(low, at.raw, _mm512_loadu_si512(frames + 32))};
        };
        return {pairs(window + origins[0]), pairs(window + origins[0] + 2)};
    }
};

using NearTaps = PermutedTaps<1>;
using WideTaps = PermutedTaps<2>;

/// Steps up to three octaves, slowly.
struct FarTaps {
    static constexpr std::int32_t kStepLimit = 8 * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Shorts wholes, int half, Origins origins) {
        const Shorts frames = (wholes - allShorts(static_cast<int>(origins[0]))) & allShorts(0xFF);
        const Ints offsets = hn::BitCast(kInts, paired(half, frames + frames, allShorts(0)));
        const auto pairs = [&](const std::int16_t* first) HWY_ATTR {
            return hn::BitCast(
                kShorts, hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(first), offsets));
        };
        return {pairs(window + origins[0]), pairs(window + origins[0] + 2)};
    }
};

#else

/// Eight frames for each four lanes, from where `startOf` its number says.
template <class StartOf>
HWY_INLINE Shorts loadQuads(StartOf startOf) {
    const hn::Full128<std::int16_t> frames;
    const auto low = hn::LoadU(frames, startOf(0));
#if HWY_TARGET == HWY_AVX2
    return hn::Combine(kShorts, hn::LoadU(frames, startOf(1)), low);
#else
    return low;
#endif
}

/// In both bytes of each lane, how many frames its position is ahead of the first of its four.
HWY_INLINE Shorts pastOrigin(Shorts wholes) {
    alignas(16) static constexpr std::uint8_t kFirstOfFour[] = {0, 0, 0, 0, 0, 0, 0, 0,
                                                                8, 8, 8, 8, 8, 8, 8, 8};
    return hn::BitCast(kShorts,
                       hn::BitCast(kBytes, wholes) - hn::BitCast(kBytes, shuffled(wholes, kFirstOfFour)));
}

/// Loads eight frames for each four positions and shuffles their bytes. The late taps are among the same
/// eight, or take a second load.
template <int kLoads>
struct ShuffledTaps {
    /// Three steps, a fraction and the further taps must stay within the frames loaded.
    static constexpr std::int32_t kStepLimit = (2 + 2 * kLoads) * kUnitStep / 3;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Shorts wholes, int half, Origins origins) {
        const Shorts ahead = pastOrigin(wholes);
        const Shorts bytes = ahead + ahead;
        const Shorts at = paired(half, bytes + allShorts(0x0100), bytes + allShorts(0x0302));
        const auto load = [&](int tap) HWY_ATTR {
            return loadQuads([&](int quad) HWY_ATTR { return window + origins[quad] + tap; });
        };
        const Shorts frames = load(0);
        return {hn::TableLookupBytes(frames, at), kLoads == 1
                                                      ? hn::TableLookupBytes(frames, at + allShorts(0x0404))
                                                      : hn::TableLookupBytes(load(2), at)};
    }
};

using NearTaps = ShuffledTaps<1>;
using WideTaps = ShuffledTaps<2>;

/// Steps up to three octaves. A load for each position and a transpose take less time than two gathers.
struct FarTaps {
    static constexpr std::int32_t kStepLimit = 8 * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Shorts wholes, int half, Origins origins) {
        HWY_ALIGN std::uint8_t stored[4 * kWidth];
        hn::Store(hn::BitCast(kBytes, pastOrigin(wholes)), kBytes, stored);
        // Read back from memory, since taking the lanes from the register would crowd the shuffle unit.
        const volatile std::uint8_t* ahead = stored + 8 * half;
        const auto load = [&](int lane) HWY_ATTR {
            return hn::BitCast(kInts, loadQuads([&](int quad) HWY_ATTR {
                                   return window + origins[quad] +
                                          (lane == 0 ? 0 : ahead[16 * quad + 2 * lane]);
                               }));
        };
        const auto first = hn::BitCast(kQuads, hn::InterleaveLower(kInts, load(0), load(1)));
        const auto second = hn::BitCast(kQuads, hn::InterleaveLower(kInts, load(2), load(3)));
        return {hn::BitCast(kShorts, hn::InterleaveLower(kQuads, first, second)),
                hn::BitCast(kShorts, hn::InterleaveUpper(kQuads, first, second))};
    }
};

#endif
