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

template <bool kSweeps>
HWY_INLINE void filterLanes(VoiceLanes& lanes, const Ramps& ramps, int at, Row* rows) {
    const Floats perFrame = all(1.0F / kBlockFrames);
    Floats loss = get(ramps.from.loss, at);
    Floats drive = get(ramps.from.drive, at);
    Floats feed = get(ramps.from.feed, at);
    const Floats lossChange = (get(ramps.to.loss, at) - loss) * perFrame;
    const Floats driveChange = (get(ramps.to.drive, at) - drive) * perFrame;
    const Floats feedChange = (get(ramps.to.feed, at) - feed) * perFrame;
    Floats band = get(lanes.bandState, at);
    Floats low = get(lanes.lowState, at);

    for (int frame = 0; frame < kBlockFrames; frame += 4) {
        Floats v[4] = {loadQuads(rows, frame), loadQuads(rows + 1, frame), loadQuads(rows + 2, frame),
                       loadQuads(rows + 3, frame)};
        transposeQuads(v);
        for (Floats& sample : v) {
            const Floats error = sample - low;
            const Floats nextLow = hn::MulAdd(feed, error, hn::MulAdd(drive, band, low));
            band = hn::MulAdd(drive, error, hn::NegMulAdd(loss, band, band));
            sample = low + nextLow;
            low = nextLow;
            if (kSweeps) {
                loss += lossChange;
                drive += driveChange;
                feed += feedChange;
            }
        }
        transposeQuads(v);
        for (int i = 0; i < 4; ++i) {
            storeQuads(v[i], rows + i, frame);
        }
    }
    put(band, lanes.bandState, at);
    put(low, lanes.lowState, at);
}

void filter(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Rows& rows) noexcept {
    for (int at = 0; at < kLanes; at += kWidth) {
        if ((mask >> at & (bitOf(kWidth) - 1)) == 0) {
            continue;
        }
        const auto steady = hn::And(get(ramps.from.drive, at) == get(ramps.to.drive, at),
                                    get(ramps.from.loss, at) == get(ramps.to.loss, at));
        if (hn::AllTrue(kFloats, hn::And(steady, get(ramps.from.feed, at) == get(ramps.to.feed, at)))) {
            filterLanes<false>(lanes, ramps, at, &rows[at]);
        } else {
            filterLanes<true>(lanes, ramps, at, &rows[at]);
        }
    }
}
