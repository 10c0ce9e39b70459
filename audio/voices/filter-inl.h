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

    HWY_INLINE void load(const VoiceLanes& lanes, const Ramps& ramps, int at) {
        const Floats perFrame = all(1.0F / kBlockFrames);
        loss = get(ramps.from.loss, at);
        drive = get(ramps.from.drive, at);
        feed = get(ramps.from.feed, at);
        lossChange = (get(ramps.to.loss, at) - loss) * perFrame;
        driveChange = (get(ramps.to.drive, at) - drive) * perFrame;
        feedChange = (get(ramps.to.feed, at) - feed) * perFrame;
        band = get(lanes.bandState, at);
        low = get(lanes.lowState, at);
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

/// Each frame waits for the one before, some nine cycles, in which another set of voices can take its turn.
template <bool kSweeps, int kSets>
HWY_INLINE void filterRows(Filters (&filters)[kSets], Row* rows) {
    for (int frame = 0; frame < kBlockFrames; frame += 4) {
        HWY_UNROLL(2)
        for (int set = 0; set < kSets; ++set) {
            Row* own = rows + set * kWidth;
            Floats v[4] = {loadQuads(own, frame), loadQuads(own + 1, frame), loadQuads(own + 2, frame),
                           loadQuads(own + 3, frame)};
            transposeQuads(v);
            for (Floats& sample : v) {
                sample = filters[set].template step<kSweeps>(sample);
            }
            transposeQuads(v);
            for (int i = 0; i < 4; ++i) {
                storeQuads(v[i], own + i, frame);
            }
        }
    }
}

template <int kSets>
HWY_INLINE void filterLanes(VoiceLanes& lanes, const Ramps& ramps, int at, Rows& rows) {
    Filters filters[kSets];
    bool sweeps = false;
    for (int set = 0; set < kSets; ++set) {
        filters[set].load(lanes, ramps, at + set * kWidth);
        sweeps = sweeps || filters[set].sweeps();
    }
    sweeps ? filterRows<true>(filters, &rows[at]) : filterRows<false>(filters, &rows[at]);
    for (int set = 0; set < kSets; ++set) {
        put(filters[set].band, lanes.bandState, at + set * kWidth);
        put(filters[set].low, lanes.lowState, at + set * kWidth);
    }
}

void filter(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Rows& rows) noexcept {
    for (int at = 0; at < lanesUpTo(mask); at += 2 * kWidth) {
        if (at + kWidth < lanesUpTo(mask)) {
            filterLanes<2>(lanes, ramps, at, rows);
        } else {
            filterLanes<1>(lanes, ramps, at, rows);
        }
    }
}
