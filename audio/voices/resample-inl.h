// The resample kernel, kWidth frames of one voice at a time. Part of vector_kernels.cpp.

constexpr int kVectorsPerRow = kBlockFrames / kWidth;
/// From the fetches' taps to a full scale of 1.
constexpr float kTapScale = 0x1p-31F;

/// What each voice does in one block, worked out across voices.
struct Reads {
    Lanes<std::int32_t> fraction;
    Lanes<std::int32_t> step;
    Lanes<std::int32_t> stepChange;
    /// From each voice's whole position; see Origins.
    std::array<Lanes<std::int32_t>, kBlockFrames / kOriginFrames> origins;
    /// Times kTapScale.
    Lanes<float> gain;
    Lanes<float> gainChange;
};

/// The fetches may load this many frames past those they use.
constexpr int kOverread = 72;
static_assert(kOverread <= kSampleGuardFrames);

/// Room for one block of the timeline, at steps below `stepLimit`, under `taps` taps.
constexpr int windowSize(std::int32_t stepLimit, int taps) {
    return stepLimit / (kUnitStep / kBlockFrames) + 1 + taps + kOverread;
}

/// Copies `length` frames of the timeline. Whole vectors may overshoot a run: the next run or kOverread
/// takes the excess.
HWY_INLINE void copyWindow(const Timeline& timeline, std::int32_t first, std::int32_t length,
                           std::int16_t* window) {
    timeline.forEachRun(first, length, [&](int at, int frame, int count) HWY_ATTR {
        const hn::ScalableTag<std::int16_t> frames;
        for (int i = 0; i < count; i += 2 * kWidth) {
            hn::StoreU(frame < 0 ? hn::Zero(frames) : hn::LoadU(frames, timeline.frames + frame + i), frames,
                       window + at + i);
        }
    });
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
    const Floats bendFrom = hn::NegMulAdd(all(2), x.from, x.before + x.to);
    const Floats bend = hn::MulAdd(t, hn::NegMulAdd(all(3), slope, x.after - x.before), bendFrom);
    return hn::MulAdd(t, hn::MulAdd(hn::MulSub(t, all(0.5F), all(0.5F)), bend, slope), x.from);
}

template <Interpolation kMode, class Fetch>
HWY_INLINE void interpolateRow(const std::int16_t* window, const Reads& reads, int lane, Row& row) {
    const Ints frames = hn::Iota(kInts, 0);
    const Ints step = allInts(reads.step[lane]);
    const Ints change = allInts(reads.stepChange[lane]);
    Ints positions = allInts(reads.fraction[lane]) + frames * step +
                     hn::ShiftRight<1>(frames * (frames - allInts(1))) * change;
    Ints leap =
        allInts(kWidth) * step + (frames * allInts(kWidth) + allInts(kWidth * (kWidth - 1) / 2)) * change;
    const Ints leapChange = allInts(kWidth * kWidth) * change;
    const Floats gain = all(reads.gain[lane]);
    const Floats gainChange = all(reads.gainChange[lane]);

    // Fetching well ahead of the arithmetic keeps the processor's queues from filling with
    // instructions that wait for a load.
    constexpr int kAhead = 1;
    Taps taps[kVectorsPerRow];
    Floats t[kVectorsPerRow];

    HWY_UNROLL(20)
    for (int i = 0; i < kVectorsPerRow + kAhead; ++i) {
        if (i < kVectorsPerRow) {
            taps[i] = Fetch::fetch(window, positions, {&reads.origins[i * kWidth / kOriginFrames], lane});
            // The fraction's bits under the exponent of 1 make a float from 1 to 2.
            t[i] = hn::BitCast(kFloats,
                               hn::OrAnd(hn::BitCast(kInts, all(1)), positions, allInts(kUnitStep - 1))) -
                   all(1);
            positions += leap;
            leap += leapChange;
        }
        if (const int done = i - kAhead; done >= 0) {
            const Floats gains = hn::MulAdd(hn::Iota(kFloats, done * kWidth), gainChange, gain);
            hn::Store(interpolate<kMode>(taps[done], t[done]) * gains, kFloats, &row[done * kWidth]);
        }
    }
}

template <class Fetch>
HWY_NOINLINE void interpolateRow(Interpolation mode, const std::int16_t* window, const Reads& reads, int lane,
                                 Row& row) {
    if (mode == Interpolation::FourPoint) {
        interpolateRow<Interpolation::FourPoint, Fetch>(window, reads, lane, row);
    } else if (mode == Interpolation::Linear) {
        interpolateRow<Interpolation::Linear, Fetch>(window, reads, lane, row);
    } else {
        interpolateRow<Interpolation::None, Fetch>(window, reads, lane, row);
    }
}

/// How many frames the positions of a block span.
HWY_INLINE std::int32_t framesSpanned(Position start, const Stride& stride) {
    return static_cast<std::int32_t>(((start & (kUnitStep - 1)) + stride.after(kBlockFrames)) >>
                                     kFractionBits) +
           1;
}

/// Interpolation is linear, so the low bytes of a 24-bit sample are a second pass, added to the first.
template <class Fetch>
HWY_NOINLINE void resampleWithTaps(const Timeline& timeline, std::int32_t first, std::int32_t length,
                                   const Reads& reads, int lane, Row& row) {
    std::int16_t spare[windowSize(Fetch::kStepLimit, 4)];
    const bool inPlace = first >= 0 && first + length <= timeline.limit;
    if (!inPlace) {
        copyWindow(timeline, first, length, spare);
    }
    interpolateRow<Fetch>(timeline.interpolation, inPlace ? timeline.frames + first : spare, reads, lane,
                          row);
    if (timeline.lowBytes == nullptr) {
        return;
    }
    timeline.forEachRun(first, length, [&](int at, int frame, int count) HWY_ATTR {
        if (frame < 0) {
            std::fill_n(spare + at, count, 0);
        } else {
            std::copy_n(timeline.lowBytes + frame, count, spare + at);
        }
    });
    Row low;
    interpolateRow<Fetch>(timeline.interpolation, spare, reads, lane, low);
    for (int i = 0; i < kBlockFrames; i += kWidth) {
        hn::Store(hn::MulAdd(hn::Load(kFloats, &low[i]), all(1.0F / 256), hn::Load(kFloats, &row[i])),
                  kFloats, &row[i]);
    }
}

/// One frame at a time, with the taps in the lanes.
HWY_NOINLINE void resampleWithSinc(const Timeline& timeline, Position start, const Stride& stride,
                                   const Reads& reads, int lane, const SincTable::Kernel& kernel, Row& row) {
    float window[windowSize(FarTaps::kStepLimit, SincTable::kMostTaps)];
    const auto convert = [&](int at, int frame, int count) HWY_ATTR {
        if (frame < 0) {
            std::fill_n(window + at, count, 0.0F);
            return;
        }
        std::copy_n(timeline.frames + frame, count, window + at);
        for (int i = 0; timeline.lowBytes != nullptr && i < count; ++i) {
            window[at + i] += static_cast<float>(timeline.lowBytes[frame + i]) / 256;
        }
    };
    timeline.forEachRun(static_cast<std::int32_t>(start >> kFractionBits) - (kernel.taps / 2 - 1),
                        framesSpanned(start, stride) + kernel.taps, convert);

    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const Position position = reads.fraction[lane] + stride.after(frame);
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
        const Floats sum =
            hn::MulAdd(late - early, all(static_cast<float>(phase & (kUnitStep - 1)) / kUnitStep), early);
        const float gain = (reads.gain[lane] + reads.gainChange[lane] * static_cast<float>(frame)) * 65536;
        row[frame] = hn::GetLane(hn::SumOfLanes(kFloats, sum)) * gain;
    }
}

HWY_NOINLINE void resampleUnusual(const Timeline& timeline, Position start, const Ramps& ramps,
                                  const Reads& reads, int lane, const SincTable* sinc, Row& row) {
    const Stride stride(ramps, lane);
    const std::int32_t fastest = std::max(ramps.from.step[lane], ramps.to.step[lane]);
    const std::int32_t first = static_cast<std::int32_t>(start >> kFractionBits) - 1;
    const std::int32_t length = framesSpanned(start, stride) + 3;
    if (fastest >= FarTaps::kStepLimit) {
        resampleLane(timeline, start, ramps, lane, sinc, row);
    } else if (timeline.interpolation == Interpolation::Sinc) {
        resampleWithSinc(timeline, start, stride, reads, lane, sinc->kernelFor(fastest), row);
    } else if (fastest < NearTaps::kStepLimit) {
        resampleWithTaps<NearTaps>(timeline, first, length, reads, lane, row);
    } else if (fastest < WideTaps::kStepLimit) {
        resampleWithTaps<WideTaps>(timeline, first, length, reads, lane, row);
    } else {
        resampleWithTaps<FarTaps>(timeline, first, length, reads, lane, row);
    }
}

struct Sorting {
    /// 16-bit, four-point and slow enough for NearTaps.
    LaneMask usual = 0;
    /// Usual, and clear of both ends and of the loop's seam. These have been advanced.
    LaneMask inPlace = 0;
    /// The frame of each voice's first tap.
    Lanes<std::int32_t> first;
};

HWY_INLINE void plan(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Reads& reads, Sorting& sorting) {
    for (int at = 0; at < lanesUpTo(mask); at += kWidth) {
        const Ints step = get(ramps.from.step, at);
        const Ints rise = get(ramps.to.step, at) - step;
        // A division by 64 that rounds towards 0, as Stride's does.
        const Ints change =
            hn::ShiftRight<6>(rise + (hn::BroadcastSignBit(rise) & allInts(kBlockFrames - 1)));
        put(get(lanes.fraction, at), reads.fraction, at);
        put(step, reads.step, at);
        put(change, reads.stepChange, at);
        const Floats gain = get(ramps.from.gain, at);
        put(gain * all(kTapScale), reads.gain, at);
        put((get(ramps.to.gain, at) - gain) * all(kTapScale / kBlockFrames), reads.gainChange, at);

        const Ints fractionBits = allInts(kUnitStep - 1);
        Ints position = get(lanes.fraction, at);
        Ints leap = allInts(kOriginFrames) * step + allInts(kOriginFrames * (kOriginFrames - 1) / 2) * change;
        for (Lanes<std::int32_t>& origin : reads.origins) {
            put(hn::AndNot(fractionBits, position), origin, at);
            position += leap;
            leap += allInts(kOriginFrames * kOriginFrames) * change;
        }

        const Ints whole = get(lanes.whole, at);
        const Ints reached = whole + hn::ShiftRight<kFractionBits>(position);
        const Ints limit = get(lanes.plainLimit, at);
        const auto wanted = vectorMaskOf(mask, at);
        const auto slow = hn::Max(step, get(ramps.to.step, at)) < allInts(NearTaps::kStepLimit);
        const auto usual = hn::And(wanted, hn::And(slow, limit > allInts(0)));
        const auto inPlace = hn::And(usual, hn::And(whole > allInts(0), reached + allInts(2) < limit));
        put(whole - allInts(1), sorting.first, at);
        put(hn::IfThenElse(inPlace, reached, whole), lanes.whole, at);
        put(hn::IfThenElse(inPlace, position & fractionBits, get(lanes.fraction, at)), lanes.fraction, at);
        sorting.usual |= laneMaskOf(usual, at);
        sorting.inPlace |= laneMaskOf(inPlace, at);
    }
}

LaneMask resample(VoiceLanes& lanes, const Timelines& timelines, const Ramps& ramps, LaneMask mask,
                  const SincTable* sinc, Rows& rows) noexcept {
    Reads reads;
    Sorting sorting;
    plan(lanes, ramps, mask, reads, sorting);

    // Seams are copied well before they are read: a load that straddles recent stores stalls.
    std::int16_t seams[kLanes][windowSize(NearTaps::kStepLimit, 4)];
    LaneMask ranOut = 0;
    for (const int lane : EachLane{mask & ~sorting.inPlace}) {
        const Stride stride(ramps, lane);
        if ((sorting.usual & bitOf(lane)) != 0) {
            copyWindow(timelines[lane], sorting.first[lane], framesSpanned(lanes.fraction[lane], stride) + 3,
                       seams[lane]);
        } else {
            resampleUnusual(timelines[lane], lanes.position(lane), ramps, reads, lane, sinc, rows[lane]);
        }
        ranOut |= timelines[lane].advance(lanes, lane, stride) ? 0 : bitOf(lane);
    }
    for (const int lane : EachLane{sorting.inPlace}) {
        const std::int16_t* window = timelines[lane].frames + sorting.first[lane];
        // More streams than the processor follows by itself: ask for what the block after next reads.
        __builtin_prefetch(window + 2 * kBlockFrames);
        __builtin_prefetch(window + 2 * kBlockFrames + kBlockFrames / 2);
        interpolateRow<Interpolation::FourPoint, NearTaps>(window, reads, lane, rows[lane]);
    }
    for (const int lane : EachLane{sorting.usual & ~sorting.inPlace}) {
        interpolateRow<Interpolation::FourPoint, NearTaps>(seams[lane], reads, lane, rows[lane]);
    }
    return ranOut;
}
