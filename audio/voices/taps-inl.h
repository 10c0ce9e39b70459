// Ways to fetch the four neighbours of each of kWidth consecutive positions. Part of
// vector_kernels.cpp.
//
// Each takes `positions` modulo 2^32, the `origins` of its first lane, and a `window` whose frame 0 is
// the first tap of position 0. Taps come as 16-bit values times 65536.

/// Frames between two origins.
constexpr int kOriginFrames = HWY_TARGET == HWY_AVX3 ? 16 : 4;

/// The position of every kOriginFrames-th frame of one voice, without its fraction and modulo 2^32.
struct Origins {
    std::int32_t operator[](int index) const { return rows[index][lane]; }
    /// Right while the block spans less than 2^9 frames.
    std::uint32_t whole(int index) const {
        return static_cast<std::uint32_t>((*this)[index]) >> kFractionBits;
    }

    const Lanes<std::int32_t>* rows;
    int lane;
};

struct Taps {
    // Implicit ones would not be compiled for the target, which NEON's vectors object to.
    HWY_INLINE Taps() {}
    HWY_INLINE Taps(Floats a, Floats b, Floats c, Floats d) : before(a), from(b), to(c), after(d) {}

    Floats before, from, to, after;
};

/// Each 32-bit lane holds two neighbouring frames.
HWY_INLINE Taps unpack(Ints early, Ints late) {
    const Ints highHalf = allInts(-65536);
    return {hn::ConvertTo(kFloats, hn::ShiftLeft<16>(early)), hn::ConvertTo(kFloats, early & highHalf),
            hn::ConvertTo(kFloats, hn::ShiftLeft<16>(late)), hn::ConvertTo(kFloats, late & highHalf)};
}

#if HWY_TARGET == HWY_AVX3

/// Steps up to three octaves, slowly.
struct FarTaps {
    static constexpr std::int32_t kStepLimit = 8 * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, Origins /*origins*/) {
        const hn::RebindToUnsigned<decltype(kInts)> naturals;
        const Ints offsets = hn::BitCast(
            kInts, hn::ShiftLeft<1>(hn::ShiftRight<kFractionBits>(hn::BitCast(naturals, positions))));
        return unpack(hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(window), offsets),
                      hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(window + 2), offsets));
    }
};

/// Loads 32 or 64 frames and permutes them. The 16-bit permute takes its index from the high half of
/// each lane, where the position's whole part is moved, and zeroes the low half.
template <int kRegisters>
struct PermutedTaps {
    /// Fifteen steps, a fraction and three more taps must stay within the frames loaded.
    static constexpr std::int32_t kStepLimit = (32 * kRegisters - 4) * kUnitStep / 15;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, Origins origins) {
        const Ints indices = hn::ShiftRight<kFractionBits - 16>(positions - allInts(origins[0]));
        const __m512i low = _mm512_loadu_si512(window + origins.whole(0));
        const __m512i high = kRegisters == 1 ? low : _mm512_loadu_si512(window + origins.whole(0) + 32);
        const auto tap = [&](int number) HWY_ATTR {
            constexpr __mmask32 kHighHalves = 0xAAAAAAAA;
            const __m512i at = (indices + allInts(number << 16)).raw;
            return hn::ConvertTo(
                kFloats, Ints{kRegisters == 1 ? _mm512_maskz_permutexvar_epi16(kHighHalves, at, low)
                                              : _mm512_maskz_permutex2var_epi16(kHighHalves, low, at, high)});
        };
        return {tap(0), tap(1), tap(2), tap(3)};
    }
};

using NearTaps = PermutedTaps<1>;
using WideTaps = PermutedTaps<2>;

#else

/// Eight frames for each four lanes, from where `startOf` its number says.
template <class StartOf>
HWY_INLINE Ints loadQuads(const std::int16_t* window, StartOf startOf) {
    const hn::Full128<std::int16_t> frames;
    const hn::Full128<std::int32_t> pairs;
    const auto low = hn::BitCast(pairs, hn::LoadU(frames, window + startOf(0)));
#if HWY_TARGET == HWY_AVX2
    return hn::Combine(kInts, hn::BitCast(pairs, hn::LoadU(frames, window + startOf(1))), low);
#else
    return low;
#endif
}

/// Loads eight frames for each four positions and shuffles their bytes.
struct NearTaps {
    static constexpr std::int32_t kStepLimit = 2 * kUnitStep;

    static HWY_INLINE Ints load(const std::int16_t* window, Origins origins) {
        return loadQuads(window, [&](int quad) HWY_ATTR { return origins.whole(quad); });
    }

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, Origins origins) {
        alignas(16) static constexpr std::int32_t kLowByteTwice[] = {0x00008080, 0x04048080, 0x08088080,
                                                                     0x0C0C8080};
        const Ints wholes = hn::ShiftRight<kFractionBits>(positions);
        const Ints frames = wholes - hn::Broadcast<0>(wholes);
        // Each tap goes to the high half of its lane. An index of 0x80 makes a byte 0.
        const Ints first = hn::TableLookupBytesOr0(frames + frames, hn::LoadDup128(kInts, kLowByteTwice)) +
                           allInts(0x01008080);
        const Ints second = first + allInts(0x02020000);
        const Ints early = load(window, origins);
        const Ints late = load(window + 2, origins);
        return {hn::ConvertTo(kFloats, hn::TableLookupBytesOr0(early, first)),
                hn::ConvertTo(kFloats, hn::TableLookupBytesOr0(early, second)),
                hn::ConvertTo(kFloats, hn::TableLookupBytesOr0(late, first)),
                hn::ConvertTo(kFloats, hn::TableLookupBytesOr0(late, second))};
    }
};

/// Steps up to three octaves. A load for each position and a transpose take less time than two gathers.
struct FarTaps {
    static constexpr std::int32_t kStepLimit = 8 * kUnitStep;

    static HWY_INLINE Taps fetch(const std::int16_t* window, Ints positions, Origins /*origins*/) {
        const hn::RebindToUnsigned<decltype(kInts)> naturals;
        const hn::RepartitionToWide<decltype(naturals)> halves;
        HWY_ALIGN std::uint32_t wholes[kWidth];
        hn::Store(hn::ShiftRight<kFractionBits>(hn::BitCast(naturals, positions)), naturals, wholes);
        // Read back from memory, since taking the lanes from the register would crowd the shuffle unit.
        const volatile std::uint32_t* starts = wholes;
        const auto load = [&](int lane) HWY_ATTR {
            return loadQuads(window, [&](int quad) HWY_ATTR { return starts[4 * quad + lane]; });
        };
        const auto first = hn::BitCast(halves, hn::InterleaveLower(kInts, load(0), load(1)));
        const auto second = hn::BitCast(halves, hn::InterleaveLower(kInts, load(2), load(3)));
        return unpack(hn::BitCast(kInts, hn::InterleaveLower(halves, first, second)),
                      hn::BitCast(kInts, hn::InterleaveUpper(halves, first, second)));
    }
};

using WideTaps = FarTaps;

#endif
