// The resample kernel, kWidth frames of one voice at a time. Part of vector_kernels.cpp.

/// What one voice does in one block.
struct Read {
    Read(const SampleCursor& cursor, const Ramps& ramps, int lane)
        : stride(ramps.from.step[lane], ramps.to.step[lane]),
          fraction(cursor.fraction()),
          gain(ramps.from.gain[lane]),
          gainChange((ramps.to.gain[lane] - gain) / kBlockFrames) {}

    /// How many frames the block's positions span.
    std::int32_t wholeFrames() const {
        return static_cast<std::int32_t>((fraction + stride.after(kBlockFrames)) >> kFractionBits) + 1;
    }

    Stride stride;
    std::int32_t fraction;
    float gain;
    float gainChange;
};

/// The fetches may load this many frames past those they use.
constexpr int kOverread = 72;
static_assert(kOverread <= kSampleGuardFrames);

/// Room for one block of the timeline, at steps below `stepLimit`, under `taps` taps.
constexpr int windowSize(std::int32_t stepLimit, int taps) {
    return kBlockFrames * (stepLimit / kUnitStep) + taps + kOverread;
}

/// The `length` frames of the timeline from `first`: in place, or else copied into `spare`.
HWY_INLINE const std::int16_t* windowOf(const SampleCursor& cursor, std::int32_t first, std::int32_t length,
                                        std::int16_t* spare) {
    if (HWY_LIKELY(first >= 0 && first + length <= cursor.limit)) {
        return cursor.frames + first;
    }
    // Whole vectors may overshoot a run: the next run or kOverread takes the excess.
    cursor.forEachRun(first, length, [&](int at, int frame, int count) HWY_ATTR {
        const hn::ScalableTag<std::int16_t> frames;
        for (int i = 0; i < count; i += 2 * kWidth) {
            hn::StoreU(frame < 0 ? hn::Zero(frames) : hn::LoadU(frames, cursor.frames + frame + i), frames,
                       spare + at + i);
        }
    });
    return spare;
}

template <Interpolation kMode>
HWY_INLINE Floats interpolate(const Taps& x, Floats t) {
    const Floats slope = x.to - x.from;
    if (kMode == Interpolation::None) {
        return hn::IfThenElse(t < all(0.5F), x.from, x.to);
    }
    if (kMode == Interpolation::Linear) {
        return hn::MulAdd(t, slope, x.from);
    }
    // Catmull-Rom as a straight line plus t * (t - 1) / 2 times the interpolated second difference.
    const Floats bendFrom = slope - (x.from - x.before);
    const Floats bendTo = (x.after - x.to) - slope;
    const Floats bend = hn::MulAdd(t, bendTo - bendFrom, bendFrom);
    return hn::MulAdd(t, hn::MulAdd(hn::MulSub(t, all(0.5F), all(0.5F)), bend, slope), x.from);
}

template <Interpolation kMode, class Fetch>
HWY_INLINE void interpolateRow(const std::int16_t* window, const Read& read, float scale, Row& row) {
    const Ints frames = hn::Iota(kInts, 0);
    const Ints step = allInts(read.stride.step);
    const Ints change = allInts(read.stride.change);
    Ints positions = allInts(read.fraction) + frames * step + hn::ShiftRight<1>(frames * (frames - allInts(1))) * change;
    Ints leap = allInts(kWidth) * step + (frames * allInts(kWidth) + allInts(kWidth * (kWidth - 1) / 2)) * change;
    const Ints leapChange = allInts(kWidth * kWidth) * change;
    const Floats gainChange = all(read.gainChange * scale);
    Floats gain = hn::MulAdd(hn::Iota(kFloats, 0), gainChange, all(read.gain * scale));
    const Floats gainLeap = gainChange * all(kWidth);

    for (int frame = 0; frame < kBlockFrames; frame += kWidth) {
        const Taps taps = Fetch::fetch(window, positions, read.fraction + read.stride.after(frame));
        // The fraction's bits under the exponent of 1 make a float from 1 to 2.
        const Ints one = hn::BitCast(kInts, all(1));
        const Floats t = hn::BitCast(kFloats, hn::OrAnd(one, positions, allInts(kUnitStep - 1))) - all(1);
        hn::Store(interpolate<kMode>(taps, t) * gain, kFloats, &row[frame]);
        positions += leap;
        leap += leapChange;
        gain += gainLeap;
    }
}

constexpr float kTapScale = 0x1p-31F;

template <class Fetch>
HWY_NOINLINE void interpolateRow(Interpolation mode, const std::int16_t* window, const Read& read, float scale,
                                 Row& row) {
    if (mode == Interpolation::FourPoint) {
        interpolateRow<Interpolation::FourPoint, Fetch>(window, read, scale, row);
    } else if (mode == Interpolation::Linear) {
        interpolateRow<Interpolation::Linear, Fetch>(window, read, scale, row);
    } else {
        interpolateRow<Interpolation::None, Fetch>(window, read, scale, row);
    }
}

/// Interpolation is linear, so the low bytes of a 24-bit sample are a second pass, added to the first.
template <class Fetch>
HWY_NOINLINE void resampleWithTaps(const SampleCursor& cursor, const Read& read, Row& row) {
    std::int16_t spare[windowSize(Fetch::kStepLimit, 4)];
    const std::int32_t first = cursor.whole() - 1;
    const std::int32_t length = read.wholeFrames() + 3;
    interpolateRow<Fetch>(cursor.interpolation, windowOf(cursor, first, length, spare), read, kTapScale, row);
    if (cursor.lowBytes == nullptr) {
        return;
    }
    cursor.forEachRun(first, length, [&](int at, int frame, int count) HWY_ATTR {
        if (frame < 0) {
            std::fill_n(spare + at, count, 0);
        } else {
            std::copy_n(cursor.lowBytes + frame, count, spare + at);
        }
    });
    Row low;
    interpolateRow<Fetch>(cursor.interpolation, spare, read, kTapScale / 256, low);
    for (int i = 0; i < kBlockFrames; i += kWidth) {
        hn::Store(hn::Load(kFloats, &row[i]) + hn::Load(kFloats, &low[i]), kFloats, &row[i]);
    }
}

/// One frame at a time, with the taps in the lanes.
HWY_NOINLINE void resampleWithSinc(const SampleCursor& cursor, const Read& read, const SincTable::Kernel& kernel,
                                   Row& row) {
    float window[windowSize(GatheredTaps::kStepLimit, SincTable::kMostTaps)];
    const auto convert = [&](int at, int frame, int count) HWY_ATTR {
        if (frame < 0) {
            std::fill_n(window + at, count, 0.0F);
            return;
        }
        std::copy_n(cursor.frames + frame, count, window + at);
        for (int i = 0; cursor.lowBytes != nullptr && i < count; ++i) {
            window[at + i] += static_cast<float>(cursor.lowBytes[frame + i]) / 256;
        }
    };
    cursor.forEachRun(cursor.whole() - (kernel.taps / 2 - 1), read.wholeFrames() + kernel.taps, convert);

    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const std::int64_t position = read.fraction + read.stride.after(frame);
        const std::int64_t phase = (position & (kUnitStep - 1)) * kernel.phases;
        const float* samples = window + (position >> kFractionBits);
        const float* weights = kernel.rows + (phase >> kFractionBits) * kernel.taps;
        Floats early = all(0);
        Floats late = all(0);
        for (int tap = 0; tap < kernel.taps; tap += kWidth) {
            const Floats values = hn::LoadU(kFloats, samples + tap);
            early = hn::MulAdd(values, hn::Load(kFloats, weights + tap), early);
            late = hn::MulAdd(values, hn::Load(kFloats, weights + kernel.taps + tap), late);
        }
        const Floats sum = hn::MulAdd(late - early, all(static_cast<float>(phase & (kUnitStep - 1)) / kUnitStep), early);
        const float gain = (read.gain + read.gainChange * static_cast<float>(frame)) * 0x1p-15F;
        row[frame] = hn::GetLane(hn::SumOfLanes(kFloats, sum)) * gain;
    }
}

HWY_NOINLINE void resampleUncommon(const SampleCursor& cursor, const Ramps& ramps, int lane, const SincTable* sinc,
                                   Row& row) {
    const Read read(cursor, ramps, lane);
    const std::int32_t fastest = std::max(ramps.from.step[lane], ramps.to.step[lane]);
    if (fastest >= GatheredTaps::kStepLimit) {
        resampleLane(cursor, ramps, lane, sinc, row);
    } else if (cursor.interpolation == Interpolation::Sinc) {
        resampleWithSinc(cursor, read, sinc->kernelFor(fastest), row);
    } else if (fastest < NearTaps::kStepLimit) {
        resampleWithTaps<NearTaps>(cursor, read, row);
    } else if (fastest < WideTaps::kStepLimit) {
        resampleWithTaps<WideTaps>(cursor, read, row);
    } else {
        resampleWithTaps<GatheredTaps>(cursor, read, row);
    }
}

LaneMask resample(Cursors& cursors, const Ramps& ramps, LaneMask mask, const SincTable* sinc,
                  Rows& rows) noexcept {
    // Seams are copied for all voices before any is read: loads that straddle recent stores stall.
    std::int16_t spares[kLanes][windowSize(NearTaps::kStepLimit, 4)];
    const std::int16_t* windows[kLanes];
    std::int32_t fractions[kLanes];
    LaneMask common = 0;
    LaneMask ranOut = 0;
    for (const int lane : EachLane{mask}) {
        SampleCursor& cursor = cursors[lane];
        const Read read(cursor, ramps, lane);
        if (HWY_LIKELY((ramps.from.step[lane] | ramps.to.step[lane]) < NearTaps::kStepLimit &&
                       cursor.interpolation == Interpolation::FourPoint && cursor.lowBytes == nullptr)) {
            windows[lane] = windowOf(cursor, cursor.whole() - 1, read.wholeFrames() + 3, spares[lane]);
            fractions[lane] = read.fraction;
            common |= bitOf(lane);
        } else {
            resampleUncommon(cursor, ramps, lane, sinc, rows[lane]);
        }
        if (!cursor.advance(read.stride.after(kBlockFrames))) {
            ranOut |= bitOf(lane);
        }
    }
    for (const int lane : EachLane{common}) {
        Read read(cursors[lane], ramps, lane);
        read.fraction = fractions[lane];
        interpolateRow<Interpolation::FourPoint, NearTaps>(windows[lane], read, kTapScale, rows[lane]);
    }
    return ranOut;
}
