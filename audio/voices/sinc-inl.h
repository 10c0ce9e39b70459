// Sinc interpolation of one voice, in the two steps of SincTable. Part of vector_kernels.cpp.

/// Up to this step the points between two positions are worked out too. Above it that would be waste.
constexpr std::int32_t kDenseStepLimit = 8 * kUnitStep;
/// The frames whose points one position needs.
constexpr int kBellFrames = SincTable::kBellPoints / 2 + 1;
/// Room for the frames that have points, which come in whole vectors.
constexpr int kMostDoubled = kDenseStepLimit / kUnitStep * kBlockFrames + kBellFrames + kWidth;

/// g++ would load it again for each use, and half of these loads straddle two lines of the cache.
HWY_INLINE Floats loadOnce(const float* values) {
    Floats loaded = hn::LoadU(kFloats, values);
#if HWY_ARCH_X86 && !HWY_COMPILER_CLANG
    asm("" : "+v"(loaded.raw));
#endif
    return loaded;
}

/// The points of `kVectors` vectors of frames, from the frame at `frames` on.
template <int kVectors>
HWY_NOINLINE void doubleVectors(const float* frames, std::span<const SincTable::TapPair> pairs,
                                float* points) {
    Floats evens[kVectors];
    Floats odds[kVectors];
    HWY_UNROLL(8)
    for (int i = 0; i < kVectors; ++i) {
        evens[i] = odds[i] = all(0);
    }
    // Pairs that are a vector apart read the same vectors, which are kept if the registers have room.
    const auto addPairs = [&]<int kPairs>(std::ptrdiff_t first) HWY_ATTR {
        Floats afters[kVectors + kPairs - 1];
        Floats befores[kVectors + kPairs - 1];
        const auto load = [&](int after, int before) HWY_ATTR {
            afters[after] = loadOnce(frames + 1 + first + after * kWidth);
            befores[before] = loadOnce(frames - first + (before - kPairs + 1) * kWidth);
        };
        HWY_UNROLL(4)
        for (int n = 0; n < kPairs; ++n) {
            const SincTable::TapPair& pair = pairs[first + n * kWidth];
            HWY_UNROLL(8)
            for (int i = 0; i < kVectors; ++i) {
                const int back = i + kPairs - 1 - n;
                if (n == 0) {
                    load(i, back);
                } else if (i == 0) {
                    load(kVectors - 1 + n, back);
                }
                evens[i] = hn::MulAdd(afters[i + n] + befores[back], all(pair.even), evens[i]);
                odds[i] = hn::MulAdd(afters[i + n] - befores[back], all(pair.odd), odds[i]);
            }
        }
    };
    constexpr int kAtOnce = kRegisters >= 32 ? 3 : 1;
    std::ptrdiff_t done = 0;
    for (; kAtOnce > 1 && done + kAtOnce * kWidth <= std::ssize(pairs); done += kAtOnce * kWidth) {
        HWY_UNROLL(1)
        for (int i = 0; i < kWidth; ++i) {
            addPairs.template operator()<kAtOnce>(done + i);
        }
    }
    for (; done < std::ssize(pairs); ++done) {
        addPairs.template operator()<1>(done);
    }
    HWY_UNROLL(8)
    for (int i = 0; i < kVectors; ++i) {
        hn::StoreInterleaved2(evens[i] + odds[i], evens[i] - odds[i], kFloats, points + 2 * i * kWidth);
    }
}

/// The points of `count` frames of the timeline from `first` on, and of the rest of their last vector.
HWY_INLINE void doubleRate(const Timeline& timeline, std::int32_t first, int count,
                           const SincTable::Kernel& kernel, float* points) {
    const int vectors = (count + kWidth - 1) / kWidth;
    const auto reach = static_cast<int>(kernel.pairs.size());
    float window[kMostDoubled + SincTable::kMostTaps];
    timeline.forEachRun(first - reach + 1, vectors * kWidth + 2 * reach - 1,
                        [&](int at, int frame, int length) HWY_ATTR {
                            if (frame < 0) {
                                std::fill_n(window + at, length, 0.0F);
                                return;
                            }
                            std::copy_n(timeline.frames + frame, length, window + at);
                            for (int i = 0; timeline.lowBytes != nullptr && i < length; ++i) {
                                window[at + i] += static_cast<float>(timeline.lowBytes[frame + i]) / 256;
                            }
                        });
    // Few sums at a time would wait for each other, and more than these would not fit the registers.
    constexpr std::array kDoublers{doubleVectors<1>, doubleVectors<2>, doubleVectors<3>, doubleVectors<4>,
                                   doubleVectors<5>};
    for (int done = 0; done < vectors;) {
        const int left = vectors - done;
        const int now = left <= 5 ? left : left == 6 ? 3 : 4;
        kDoublers[now - 1](window + reach - 1 + done * kWidth, kernel.pairs, points + 2 * done * kWidth);
        done += now;
    }
}

/// For each frame of a block: its first point, its bell's phase, and how far it is towards the next phase.
struct BellPlaces {
    std::array<std::uint32_t, kBlockFrames> point;
    std::array<int, kBlockFrames> phase;
    std::array<float, kBlockFrames> past;
};

/// A frame's points are in the lanes, and the sums of four frames are taken together.
HWY_INLINE void smooth(const float* points, const BellPlaces& places, const SincTable& sinc, Row& row) {
    const hn::CappedTag<float, SincTable::kBellPoints> tag;
    const hn::Repartition<double, decltype(tag)> pairs;
    const hn::Full128<float> quad;
    const auto products = [&](int frame) HWY_ATTR {
        const SincTable::Bell& bell = sinc.bellAt(places.phase[frame]);
        const auto part = [&](std::size_t at) HWY_ATTR {
            return hn::MulAdd(hn::Load(tag, &bell.changes[at]), hn::Set(tag, places.past[frame]),
                              hn::Load(tag, &bell.weights[at])) *
                   hn::LoadU(tag, points + places.point[frame] + at);
        };
        return hn::MaxLanes(tag) == SincTable::kBellPoints ? part(0) : part(0) + part(4);
    };
    const auto halved = [&](int frame) HWY_ATTR {
        const auto one = products(frame);
        const auto other = products(frame + 1);
        return hn::BitCast(pairs,
                           hn::InterleaveLower(tag, one, other) + hn::InterleaveUpper(tag, one, other));
    };
    for (int frame = 0; frame < kBlockFrames; frame += 4) {
        const auto one = halved(frame);
        const auto other = halved(frame + 2);
        const auto sums = hn::BitCast(tag, hn::InterleaveLower(pairs, one, other)) +
                          hn::BitCast(tag, hn::InterleaveUpper(pairs, one, other));
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
        hn::Store(hn::LowerHalf(quad, sums) + hn::UpperHalf(quad, sums), quad, &row[frame]);
#else
        hn::Store(sums, quad, &row[frame]);
#endif
    }
}

/// Without the gain, and with full scale at 2^15.
HWY_NOINLINE void interpolateSinc(const Timeline& timeline, Position start, const Stride& stride,
                                  std::int32_t fastest, const SincTable& sinc, Row& row) {
    const SincTable::Kernel& kernel = sinc.kernelFor(fastest);
    const Position origin = start + SincTable::kToFirstPoint;
    const auto frameOf = [&](int frame) {
        return static_cast<std::int32_t>((origin + stride.after(frame)) >> kFractionBits);
    };

    // Modulo 2^32, which is 2^9 frames.
    const auto fraction = static_cast<std::uint32_t>(origin & (kUnitStep - 1));
    BellPlaces places;
    for (std::uint32_t frame = 0; frame < kBlockFrames; ++frame) {
        const std::uint32_t position =
            fraction + frame * stride.step + frame * (frame - 1) / 2 * stride.change;
        places.point[frame] = position >> (kFractionBits - 1);
        places.phase[frame] = SincTable::phaseOf(position);
        places.past[frame] = SincTable::pastPhaseOf(position);
    }

    float points[2 * kMostDoubled];
    if (fastest < kDenseStepLimit) {
        doubleRate(timeline, frameOf(0), frameOf(kBlockFrames - 1) - frameOf(0) + kBellFrames, kernel,
                   points);
    } else {
        for (int frame = 0; frame < kBlockFrames; ++frame) {
            doubleRate(timeline, frameOf(frame), kBellFrames, kernel, points + 2 * kBellFrames * frame);
            places.point[frame] = 2 * kBellFrames * frame + places.point[frame] % 2;
        }
    }
    smooth(points, places, sinc, row);
}
