// The mix kernel: one bus at a time, with as much of its sum in registers as fits. Most voices reach only two
// or three of the buses. Part of vector_kernels.cpp.

/// The lanes whose gain is not 0.
HWY_INLINE LaneMask lanesWith(const Lanes<float>& gains) {
    LaneMask silent = 0;
    HWY_UNROLL(8)
    for (int at = 0; at < kLanes; at += kWidth) {
        silent |= laneMaskOf(hn::BitCast(kInts, get(gains, at)) == allInts(0), at);
    }
    return ~silent;
}

HWY_INLINE void mixBus(const Lanes<float>& gains, const Lanes<float>& targets, const Rows& rows,
                       LaneMask steady, LaneMask ramping, Row& bus) {
    constexpr int kVectors = std::min(8, kBlockFrames / kWidth);
    for (int frame = 0; frame < kBlockFrames; frame += kVectors * kWidth) {
        Floats sums[kVectors];
        for (Floats& sum : sums) {
            sum = all(0);
        }
        for (const int lane : EachLane{steady}) {
            const float* row = &rows[lane][frame];
            for (int i = 0; i < kVectors; ++i) {
                sums[i] = hn::MulAdd(hn::Load(kFloats, row + i * kWidth), all(gains[lane]), sums[i]);
            }
        }
        for (const int lane : EachLane{ramping}) {
            const Floats change = all((targets[lane] - gains[lane]) / kBlockFrames);
            for (int i = 0; i < kVectors; ++i) {
                const Floats frames = hn::Iota(kFloats, 0) + all(frame + i * kWidth);
                sums[i] = hn::MulAdd(hn::Load(kFloats, &rows[lane][frame + i * kWidth]),
                                     hn::MulAdd(change, frames, all(gains[lane])), sums[i]);
            }
        }
        for (int i = 0; i < kVectors; ++i) {
            float* out = &bus[frame + i * kWidth];
            hn::Store(hn::Load(kFloats, out) + sums[i], kFloats, out);
        }
    }
}

void mix(const VoiceLanes& lanes, const Rows& rows, LaneMask steady, LaneMask ramping,
         BlockBuses& buses) noexcept {
    for (int bus = 0; bus < kBusCount; ++bus) {
        if (const LaneMask heard = steady & lanesWith(lanes.busGain[bus]); (heard | ramping) != 0) {
            mixBus(lanes.busGain[bus], lanes.busTarget[bus], rows, heard, ramping, buses[bus]);
        }
    }
}
