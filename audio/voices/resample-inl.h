// The resample kernel, kWidth frames of one voice at a time. Part of vector_kernels.cpp.

constexpr int kVectorsPerRow = kBlockFrames / kWidth;
/// From a sum of taps times negated weights to a full scale of 1.
constexpr float kTapScale = -0x1p-15F / kFullWeight;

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
static_assert(kOverread <= kGuardFrames);

/// Room for one block of the timeline, at steps below `stepLimit`, under four taps.
constexpr int windowSize(std::int32_t stepLimit) {
    return stepLimit / (kUnitStep / kBlockFrames) + 1 + 4 + kOverread;
}

/// Copies `length` frames of the timeline. Whole vectors may overshoot a run: the next run or kOverread
/// takes the excess.
HWY_INLINE void copyWindow(const Timeline& timeline, std::int32_t first, std::int32_t length,
                           std::int16_t* window) {
    timeline.forEachRun(first, length, [&](int at, int frame, int count) HWY_ATTR {
        for (int i = 0; i < count; i += 2 * kWidth) {
            hn::StoreU(frame < 0 ? allShorts(0) : hn::LoadU(kShorts, timeline.frames + frame + i), kShorts,
                       window + at + i);
        }
    });
}

/// tapWeights(), negated, since 16 bits hold -kFullWeight but not kFullWeight.
template <Interpolation kMode>
HWY_INLINE void weigh(Shorts t, Shorts (&weights)[4]) {
    const Shorts whole = allShorts(-kFullWeight);
    const Shorts rest = whole - t;  // modulo 2^16
    Shorts bend = allShorts(0);
    Shorts late = bend;
    if (kMode == Interpolation::FourPoint) {
        bend = hn::BitCast(kShorts,
                           hn::MulHigh(hn::BitCast(kUnsignedShorts, t), hn::BitCast(kUnsignedShorts, rest)));
        late = hn::MulFixedPoint15(bend, t);
    }
    weights[0] = bend - late;
    weights[1] =
        kMode == Interpolation::None ? hn::AndNot(t + t, whole) : (late - weights[0]) - (weights[0] + rest);
    weights[2] = (whole - bend) - weights[1];
    weights[3] = late;
}

/// In each 32-bit lane, the sum of the products of its halves.
HWY_INLINE Ints multiplyPairs(Shorts a, Shorts b) {
    Ints more = allInts(0);
    const Ints some = hn::ReorderWidenMulAccumulate(kInts, a, b, allInts(0), more);
    return hn::RearrangeToOddPlusEven(some, more);
}

/// Writes a voice's row a vector at a time, times its gain.
class RowWriter {
public:
    HWY_INLINE RowWriter(const Reads& reads, int lane, Row& row, float scale = 1)
        : gains_(hn::MulAdd(hn::Iota(kFloats, 0), all(reads.gainChange[lane]), all(reads.gain[lane])) *
                 all(scale)),
          leap_(all(reads.gainChange[lane]) * all(kWidth * scale)),
          next_(row.data()) {}

    HWY_INLINE void write(Ints values) { write(hn::ConvertTo(kFloats, values)); }
    HWY_INLINE void write(Floats values) {
        hn::Store(values * gains_, kFloats, next_);
        gains_ += leap_;
        next_ += kWidth;
    }

private:
    Floats gains_, leap_;
    float* next_;
};

/// What to interpolate, and where to.
struct Source {
    const std::int16_t* window;
    RowWriter row;
};

/// All sources have the fractions of `lane`, and share its weights and indices.
template <Interpolation kMode, class Fetch, bool kGlides = true, class... Sources>
HWY_INLINE void interpolateRows(const Reads& reads, int lane, Sources... sources) {
    // Doubled for split().
    const Ints frames = hn::Iota(kInts, 0);
    const Ints step = allInts(reads.step[lane]);
    Ints positions = hn::ShiftLeft<1>(allInts(reads.fraction[lane]) + frames * step);
    Ints leap = allInts(2 * kWidth) * step;
    const Ints change = allInts(reads.stepChange[lane]);
    if (kGlides) {
        positions += frames * (frames - allInts(1)) * change;
        leap += (frames * allInts(2 * kWidth) + allInts(kWidth * (kWidth - 1))) * change;
    }
    const auto next = [&]() HWY_ATTR {
        const Ints now = positions;
        positions += leap;
        leap += allInts(kGlides ? 2 * kWidth * kWidth : 0) * change;
        return now;
    };

    // In three loops, since one long chain of steps would fill the processor's queues with what has to wait.
    constexpr int kPairs = kVectorsPerRow / 2;
    Shorts wholes[kPairs];
    Shorts fractions[kPairs];
    Shorts weights[kPairs][4];
    HWY_UNROLL(4)
    for (int pair = 0; pair < kPairs; ++pair) {
        const Ints first = next();
        split(first, next(), wholes[pair], fractions[pair]);
    }
    HWY_UNROLL(4)
    for (int pair = 0; pair < kPairs; ++pair) {
        weigh<kMode>(fractions[pair], weights[pair]);
    }
    HWY_UNROLL(4)
    for (int pair = 0; pair < kPairs; ++pair) {
        HWY_UNROLL(2)
        for (int half = 0; half < 2; ++half) {
            const Origins origins{&reads.origins[(2 * pair + half) * kWidth / kOriginFrames], lane};
            const auto sum = [&](const Taps& taps) HWY_ATTR {
                return multiplyPairs(taps.early, paired(half, weights[pair][0], weights[pair][1])) +
                       multiplyPairs(taps.late, paired(half, weights[pair][2], weights[pair][3]));
            };
            (sources.row.write(sum(Fetch::fetch(sources.window, wholes[pair], half, origins))), ...);
        }
    }
}

template <class Fetch>
HWY_NOINLINE void interpolateRow(Interpolation mode, const std::int16_t* window, const Reads& reads, int lane,
                                 Row& row) {
    const Source source{window, {reads, lane, row}};
    if (mode == Interpolation::FourPoint) {
        interpolateRows<Interpolation::FourPoint, Fetch>(reads, lane, source);
    } else if (mode == Interpolation::Linear) {
        interpolateRows<Interpolation::Linear, Fetch>(reads, lane, source);
    } else {  // also sinc, which comes here only frame for frame
        interpolateRows<Interpolation::None, Fetch>(reads, lane, source);
    }
}

/// The usual voices of a block.
struct Usual {
    HWY_INLINE Source sourceOf(int lane, float scale = 1) const {
        const std::int16_t* window = windows[lane];
        // More streams than the processor follows by itself: ask for what the block after next reads.
        __builtin_prefetch(window + 2 * kBlockFrames);
        __builtin_prefetch(window + 2 * kBlockFrames + kBlockFrames / 2);
        return {window, {reads, lane, rows[lane], scale}};
    }

    const Reads& reads;
    Rows& rows;
    const std::int16_t* const (&windows)[kLanes];
};

/// For voices that play their samples frame for frame, where all the weight is on one tap.
HWY_NOINLINE void copyRows(const Usual usual, LaneMask mask) {
    for (const int lane : EachLane{mask}) {
        Source source = usual.sourceOf(lane, -kFullWeight);
        HWY_UNROLL(16)
        for (int frame = 0; frame < kBlockFrames; frame += kWidth) {
            const hn::Rebind<std::int16_t, decltype(kInts)> frames;
            source.row.write(hn::PromoteTo(kInts, hn::LoadU(frames, source.window + 1 + frame)));
        }
    }
}

template <bool kGlides>
HWY_NOINLINE void interpolateUsual(const Usual usual, const Twins& twins, LaneMask mask) {
    constexpr Interpolation kMode = Interpolation::FourPoint;
    for (const auto [one, other] : twins.pairs()) {
        if ((mask & bitOf(one)) != 0) {
            interpolateRows<kMode, NearTaps, kGlides>(usual.reads, one, usual.sourceOf(one),
                                                      usual.sourceOf(other));
        }
    }
    for (const int lane : EachLane{twins.singles() & mask}) {
        interpolateRows<kMode, NearTaps, kGlides>(usual.reads, lane, usual.sourceOf(lane));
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
    std::int16_t spare[windowSize(Fetch::kStepLimit)];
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

HWY_NOINLINE void resampleUnusual(const Timeline& timeline, Position start, const Ramps& ramps,
                                  const Reads& reads, int lane, const SincTable* sinc, Row& row) {
    const Stride stride(ramps, lane);
    const std::int32_t fastest = std::max(ramps.from.step[lane], ramps.to.step[lane]);
    const std::int32_t first = static_cast<std::int32_t>(start >> kFractionBits) - 1;
    const std::int32_t length = framesSpanned(start, stride) + 3;
    // As in Usual::sourceOf(): what the block after next reads first.
    const int lead = timeline.interpolation == Interpolation::Sinc ? SincTable::kBaseTaps / 2 : 0;
    if (const std::int32_t ahead = std::max(first + lead + 2 * length, 0); ahead + length < timeline.limit) {
        for (int frame = 0; frame < std::min(length, 4 * kBlockFrames); frame += kBlockFrames / 2) {
            __builtin_prefetch(timeline.frames + ahead + frame);
        }
    }
    if (timeline.interpolation == Interpolation::Sinc && !stride.isFrameForFrame(start)) {
        interpolateSinc(timeline, start, stride, fastest, *sinc, row);
        RowWriter writer(reads, lane, row, -kFullWeight);
        for (int frame = 0; frame < kBlockFrames; frame += kWidth) {
            writer.write(hn::Load(kFloats, &row[frame]));
        }
    } else if (fastest >= FarTaps::kStepLimit) {
        resampleLane(timeline, start, ramps, lane, sinc, row);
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
    /// Usual, and exactly on a frame of the sample throughout.
    LaneMask frameForFrame = 0;
    /// Usual, with a step that changes.
    LaneMask gliding = 0;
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
            put(hn::BitCast(kInts, hn::ShiftRight<kFractionBits>(hn::BitCast(kUnsignedInts, position))),
                origin, at);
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
        const Ints offFrames = get(lanes.fraction, at) | change | (step ^ allInts(kUnitStep));
        sorting.frameForFrame |= laneMaskOf(hn::And(usual, offFrames == allInts(0)), at);
        sorting.gliding |= laneMaskOf(hn::AndNot(change == allInts(0), usual), at);
        put(whole - allInts(1), sorting.first, at);
        put(hn::IfThenElse(inPlace, reached, whole), lanes.whole, at);
        put(hn::IfThenElse(inPlace, position & fractionBits, get(lanes.fraction, at)), lanes.fraction, at);
        sorting.usual |= laneMaskOf(usual, at);
        sorting.inPlace |= laneMaskOf(inPlace, at);
    }
}

LaneMask resample(VoiceLanes& lanes, const Timelines& timelines, const Ramps& ramps, LaneMask mask,
                  const SincTable* sinc, Twins& twins, Rows& rows) noexcept {
    Reads reads;
    Sorting sorting;
    plan(lanes, ramps, mask, reads, sorting);

    // Seams are copied well before they are read: a load that straddles recent stores stalls.
    std::int16_t seams[kLanes][windowSize(NearTaps::kStepLimit)];
    const std::int16_t* windows[kLanes];
    LaneMask ranOut = 0;
    for (const int lane : EachLane{mask & ~sorting.inPlace}) {
        const Stride stride(ramps, lane);
        if ((sorting.usual & bitOf(lane)) != 0) {
            copyWindow(timelines[lane], sorting.first[lane], framesSpanned(lanes.fraction[lane], stride) + 3,
                       seams[lane]);
            windows[lane] = seams[lane];
        } else {
            resampleUnusual(timelines[lane], lanes.position(lane), ramps, reads, lane, sinc, rows[lane]);
        }
        ranOut |= timelines[lane].advance(lanes, lane, stride) ? 0 : bitOf(lane);
    }
    for (const int lane : EachLane{sorting.inPlace}) {
        windows[lane] = timelines[lane].frames + sorting.first[lane];
    }
    // All these ways give the same bits, so a voice does not depend on which others there are.
    const Usual usual{reads, rows, windows};
    copyRows(usual, sorting.frameForFrame);
    twins.update(sorting.usual & ~sorting.frameForFrame, reads.fraction, [&](int one, int other) {
        return ((reads.fraction[one] ^ reads.fraction[other]) | (reads.step[one] ^ reads.step[other]) |
                (reads.stepChange[one] ^ reads.stepChange[other])) == 0;
    });
    interpolateUsual<false>(usual, twins, ~sorting.gliding);
    if (sorting.gliding != 0) {
        interpolateUsual<true>(usual, twins, sorting.gliding);
    }
    return ranOut;
}
