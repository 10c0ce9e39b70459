// The filter kernel. A recursive filter cannot run along time in a vector, so a square of voices and
// frames is transposed, filtered with one voice per lane, and transposed back. Part of
// vector_kernels.cpp.

/// Transposes each 4 x 4 square within the 128-bit parts of four vectors.
HWY_INLINE void transposeQuads(Floats* v) {
    const hn::Repartition<double, decltype(kFloats)> pairs;
    const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(kFloats, v[0], v[1]));
    const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(kFloats, v[0], v[1]));
    const auto low23 = hn::BitCast(pairs, hn::InterleaveLower(kFloats, v[2], v[3]));
    const auto high23 = hn::BitCast(pairs, hn::InterleaveUpper(kFloats, v[2], v[3]));
    v[0] = hn::BitCast(kFloats, hn::InterleaveLower(pairs, low01, low23));
    v[1] = hn::BitCast(kFloats, hn::InterleaveUpper(pairs, low01, low23));
    v[2] = hn::BitCast(kFloats, hn::InterleaveLower(pairs, high01, high23));
    v[3] = hn::BitCast(kFloats, hn::InterleaveUpper(pairs, high01, high23));
}

/// Four frames of kWidth voices. Vector i holds voices i, i + 4, ..., one in each 128-bit part. Moving
/// those parts is left to the loads and stores, which do it for less than shuffles would.
HWY_INLINE Floats loadQuads(const Row* rows, int frame) {
    const hn::Full128<float> quad;
#if HWY_TARGET == HWY_AVX3
    __m512 v = _mm512_castps128_ps512(hn::Load(quad, &rows[0][frame]).raw);
    v = _mm512_mask_broadcast_f32x4(v, 0x00F0, hn::Load(quad, &rows[4][frame]).raw);
    v = _mm512_mask_broadcast_f32x4(v, 0x0F00, hn::Load(quad, &rows[8][frame]).raw);
    return Floats{_mm512_mask_broadcast_f32x4(v, 0xF000, hn::Load(quad, &rows[12][frame]).raw)};
#elif HWY_TARGET == HWY_AVX2
    return hn::Combine(kFloats, hn::Load(quad, &rows[4][frame]), hn::Load(quad, &rows[0][frame]));
#else
    return hn::Load(quad, &rows[0][frame]);
#endif
}

HWY_INLINE void storeQuads(Floats v, Row* rows, int frame) {
    const hn::Full128<float> quad;
#if HWY_TARGET == HWY_AVX3
    hn::Store(hn::Vec128<float>{_mm512_castps512_ps128(v.raw)}, quad, &rows[0][frame]);
    hn::Store(hn::Vec128<float>{_mm512_extractf32x4_ps(v.raw, 1)}, quad, &rows[4][frame]);
    hn::Store(hn::Vec128<float>{_mm512_extractf32x4_ps(v.raw, 2)}, quad, &rows[8][frame]);
    hn::Store(hn::Vec128<float>{_mm512_extractf32x4_ps(v.raw, 3)}, quad, &rows[12][frame]);
#elif HWY_TARGET == HWY_AVX2
    hn::Store(hn::LowerHalf(quad, v), quad, &rows[0][frame]);
    hn::Store(hn::UpperHalf(quad, v), quad, &rows[4][frame]);
#else
    hn::Store(v, quad, &rows[0][frame]);
#endif
}

/// The filters of kWidth voices.
struct Filters {
    /// An implicit one would not be compiled for the target, which NEON's vectors object to.
    HWY_INLINE Filters() {}

    HWY_INLINE void load(const FilterPass& pass, LaneMask /*mask*/, int at) {
        const Floats perFrame = all(1.0F / kBlockFrames);
        loss = get(pass.from.loss, at);
        drive = get(pass.from.drive, at);
        feed = get(pass.from.feed, at);
        lossChange = (get(pass.to.loss, at) - loss) * perFrame;
        driveChange = (get(pass.to.drive, at) - drive) * perFrame;
        feedChange = (get(pass.to.feed, at) - feed) * perFrame;
        band = get(pass.bandState, at);
        low = get(pass.lowState, at);
    }

    HWY_INLINE void store(const FilterPass& pass, int at) const {
        put(band, pass.bandState, at);
        put(low, pass.lowState, at);
    }

    HWY_INLINE bool sweeps() const {
        return !hn::AllTrue(kFloats, (lossChange | driveChange | feedChange) == all(0));
    }

    template <bool kSweeps>
    HWY_INLINE Floats step(Floats input) {
        const Floats before = low;
        const Floats error = input - low;
        low = hn::MulAdd(feed, error, hn::MulAdd(drive, band, low));
        band = hn::MulAdd(drive, error, hn::NegMulAdd(loss, band, band));
        if (kSweeps) {
            loss += lossChange;
            drive += driveChange;
            feed += feedChange;
        }
        return before + low;
    }

    Floats band, low, loss, drive, feed, lossChange, driveChange, feedChange;
};

/// The same with an output that is mixed. Lanes outside the mask pass their input, and their state becomes 0.
struct MixedFilters {
    HWY_INLINE MixedFilters() {}

    HWY_INLINE void load(const FilterPass& pass, LaneMask mask, int at) {
        const auto on = hn::MaskFromVec(hn::BitCast(kFloats, hn::VecFromMask(kInts, vectorMaskOf(mask, at))));
        filters.load(pass, mask, at);
        for (Floats* value : {&filters.band, &filters.low, &filters.loss, &filters.drive, &filters.feed,
                              &filters.lossChange, &filters.driveChange, &filters.feedChange}) {
            *value = hn::IfThenElseZero(on, *value);
        }
        ofInput = hn::IfThenElse(on, get(pass.mix.input, at), all(1));
        ofBand = hn::IfThenElseZero(on, get(pass.mix.band, at));
        ofLow = hn::IfThenElseZero(on, get(pass.mix.low, at));
    }

    HWY_INLINE bool sweeps() const { return filters.sweeps(); }
    HWY_INLINE void store(const FilterPass& pass, int at) const { filters.store(pass, at); }

    template <bool kSweeps>
    HWY_INLINE Floats step(Floats input) {
        const Floats band = filters.band;
        const Floats low = filters.step<kSweeps>(input);
        return hn::MulAdd(ofLow, low, hn::MulAdd(ofBand, band + filters.band, ofInput * input));
    }

    Filters filters;
    Floats ofInput, ofBand, ofLow;
};

/// Each frame waits for the one before, some eight cycles, in which another set of voices can take its turn.
template <bool kSweeps, class Set, int kSets>
HWY_INLINE void filterInOrder(Set (&filters)[kSets], Row* rows) {
    for (int frame = 0; frame < kBlockFrames; frame += 4) {
        Floats v[kSets][4];
        for (int set = 0; set < kSets; ++set) {
            for (int i = 0; i < 4; ++i) {
                v[set][i] = loadQuads(rows + set * kWidth + i, frame);
            }
            transposeQuads(v[set]);
        }
        HWY_UNROLL(4)
        for (int i = 0; i < 4; ++i) {
            for (int set = 0; set < kSets; ++set) {
                v[set][i] = filters[set].template step<kSweeps>(v[set][i]);
            }
        }
        for (int set = 0; set < kSets; ++set) {
            transposeQuads(v[set]);
            for (int i = 0; i < 4; ++i) {
                storeQuads(v[set][i], rows + set * kWidth + i, frame);
            }
        }
    }
}

/// The same, but between the steps it loads the next four frames and stores the last four, so that nothing
/// waits in the processor's queues but the steps. That takes 32 registers.
template <bool kSweeps, class Set, int kSets>
HWY_INLINE void filterStaggered(Set (&filters)[kSets], Row* rows) {
    Floats next[kSets][4];
    Floats last[kSets][4];
    for (int set = 0; set < kSets; ++set) {
        for (int i = 0; i < 4; ++i) {
            last[set][i] = next[set][i] = loadQuads(rows + set * kWidth + i, 0);
        }
        transposeQuads(next[set]);
    }
    HWY_UNROLL(1)
    for (int frame = 0; frame < kBlockFrames; frame += 4) {
        HWY_UNROLL(4)
        for (int i = 0; i < 4; ++i) {
            for (int set = 0; set < kSets; ++set) {
                const Floats output = filters[set].template step<kSweeps>(next[set][i]);
                // The last loads are in vain, and the first stores put back what was there.
                next[set][i] = loadQuads(rows + set * kWidth + i, (frame + 4) % kBlockFrames);
                storeQuads(last[set][i], rows + set * kWidth + i, std::max(frame - 4, 0));
                last[set][i] = output;
            }
        }
        for (int set = 0; set < kSets; ++set) {
            transposeQuads(next[set]);
            transposeQuads(last[set]);
        }
    }
    for (int set = 0; set < kSets; ++set) {
        for (int i = 0; i < 4; ++i) {
            storeQuads(last[set][i], rows + set * kWidth + i, kBlockFrames - 4);
        }
    }
}

template <class Set, int kSets>
HWY_INLINE void filterLanes(const FilterPass& pass, LaneMask mask, int at, Rows& rows) {
    Set filters[kSets];
    bool sweeps = false;
    for (int set = 0; set < kSets; ++set) {
        filters[set].load(pass, mask, at + set * kWidth);
        sweeps = sweeps || filters[set].sweeps();
    }
    if constexpr (kRegisters >= 32) {
        sweeps ? filterStaggered<true>(filters, &rows[at]) : filterStaggered<false>(filters, &rows[at]);
    } else {
        sweeps ? filterInOrder<true>(filters, &rows[at]) : filterInOrder<false>(filters, &rows[at]);
    }
    for (int set = 0; set < kSets; ++set) {
        filters[set].store(pass, at + set * kWidth);
    }
}

template <class Set>
HWY_INLINE void filterAll(const FilterPass& pass, LaneMask mask, Rows& rows) {
    for (int at = 0; at < lanesUpTo(mask); at += 2 * kWidth) {
        if (at + kWidth < lanesUpTo(mask)) {
            filterLanes<Set, 2>(pass, mask, at, rows);
        } else {
            filterLanes<Set, 1>(pass, mask, at, rows);
        }
    }
}

void filter(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Rows& rows) noexcept {
    filterAll<Filters>(filterOf(lanes, ramps), mask, rows);
}

void shape(const FilterPass& pass, LaneMask mask, Rows& rows) noexcept {
    filterAll<MixedFilters>(pass, mask, rows);
}
