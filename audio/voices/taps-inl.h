// Ways to fetch the four neighbours of each of kWidth consecutive positions. Part of
// vector_kernels.cpp.
//
// Each takes `window`, whose frame 0 is the first tap of position 0; `positions`, modulo 2^32; and
// `first`, the exact value of their lane 0. Taps come as 16-bit values times 65536.

struct Taps {
    Floats before, from, to, after;
};

/// Each 32-bit lane holds two neighbouring frames.
HWY_INLINE Taps unpack(Ints early, Ints late) {
    const Ints highHalf = allInts(-65536);
    return {hn::ConvertTo(kFloats, hn::ShiftLeft<16>(early)), hn::ConvertTo(kFloats, early & highHalf),
            hn::ConvertTo(kFloats, hn::ShiftLeft<16>(late)), hn::ConvertTo(kFloats, late & highHalf)};
}

/// The positions counted from the whole part of `first`.
HWY_INLINE Ints fromWholeOf(std::int64_t first, Ints positions) {
    return positions - allInts(static_cast<std::int32_t>(first & -std::int64_t{kUnitStep}));
}

/// Any step, slowly.
struct GatheredTaps {
    static constexpr std::int32_t kStepLimit = 16 * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, std::int64_t first) {
        const Ints offsets = hn::ShiftLeft<1>(hn::ShiftRight<kFractionBits>(fromWholeOf(first, positions)));
        const std::int16_t* base = window + (first >> kFractionBits);
        return unpack(hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(base), offsets),
                      hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(base + 2), offsets));
    }
};

#if HWY_TARGET == HWY_AVX3

/// Loads 32 or 64 frames and permutes them. The 16-bit permute takes its index from the high half of
/// each lane, where the position's whole part is moved, and zeroes the low half.
template <int kRegisters>
struct PermutedTaps {
    static constexpr std::int32_t kStepLimit = 2 * kRegisters * kUnitStep;

    static HWY_INLINE Floats tap(const std::int16_t* frames, __m512i indices) {
        constexpr __mmask32 kHighHalves = 0xAAAAAAAA;
        const __m512i low = _mm512_loadu_si512(frames);
        return hn::ConvertTo(
            kFloats, Ints{kRegisters == 1 ? _mm512_maskz_permutexvar_epi16(kHighHalves, indices, low)
                                          : _mm512_maskz_permutex2var_epi16(kHighHalves, low, indices,
                                                                            _mm512_loadu_si512(frames + 32))});
    }

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, std::int64_t first) {
        const __m512i indices = hn::ShiftRight<kFractionBits - 16>(fromWholeOf(first, positions)).raw;
        const std::int16_t* base = window + (first >> kFractionBits);
        return {tap(base, indices), tap(base + 1, indices), tap(base + 2, indices), tap(base + 3, indices)};
    }
};

using NearTaps = PermutedTaps<1>;
using WideTaps = PermutedTaps<2>;

#else

/// Loads eight frames for each four positions and shuffles their bytes.
struct NearTaps {
    static constexpr std::int32_t kStepLimit = 2 * kUnitStep;

    static HWY_INLINE Ints load(const std::int16_t* window, [[maybe_unused]] const std::int32_t* indices) {
        const hn::Full128<std::int16_t> frames;
        const hn::Full128<std::int32_t> pairs;
        const auto low = hn::BitCast(pairs, hn::LoadU(frames, window + indices[0]));
#if HWY_TARGET == HWY_AVX2
        return hn::Combine(kInts, hn::BitCast(pairs, hn::LoadU(frames, window + indices[4])), low);
#else
        return low;
#endif
    }

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, std::int64_t /*first*/) {
        const Ints wholes = hn::ShiftRight<kFractionBits>(positions);  // under 2^8, so none has wrapped
        HWY_ALIGN std::int32_t indices[kWidth];
        hn::Store(wholes, kInts, indices);
        const Ints bytes = (wholes - hn::Broadcast<0>(wholes)) * allInts(0x02020202) + allInts(0x03020100);
        return unpack(hn::TableLookupBytes(load(window, indices), bytes),
                      hn::TableLookupBytes(load(window + 2, indices), bytes));
    }
};

using WideTaps = GatheredTaps;

#endif
