// The mix kernel: as many frames at a time as leave all four sums in registers. Part of
// vector_kernels.cpp.

void mix(const VoiceLanes& lanes, const Rows& rows, LaneMask steady, LaneMask ramping,
         BlockBuses& buses) noexcept {
    constexpr int kVectors = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON ? 4 : 2;
    for (int frame = 0; frame < kBlockFrames; frame += kVectors * kWidth) {
        Floats sums[kBusCount][kVectors];
        for (auto& bus : sums) {
            for (Floats& sum : bus) {
                sum = all(0);
            }
        }
        for (const int lane : EachLane{steady}) {
            for (int i = 0; i < kVectors; ++i) {
                const Floats samples = hn::Load(kFloats, &rows[lane][frame + i * kWidth]);
                for (int bus = 0; bus < kBusCount; ++bus) {
                    sums[bus][i] = hn::MulAdd(samples, all(lanes.busGain[bus][lane]), sums[bus][i]);
                }
            }
        }
        for (const int lane : EachLane{ramping}) {
            for (int i = 0; i < kVectors; ++i) {
                const Floats samples = hn::Load(kFloats, &rows[lane][frame + i * kWidth]);
                const Floats progress =
                    (hn::Iota(kFloats, 0) + all(frame + i * kWidth)) * all(1.0F / kBlockFrames);
                for (int bus = 0; bus < kBusCount; ++bus) {
                    const Floats from = all(lanes.busGain[bus][lane]);
                    const Floats gain = hn::MulAdd(all(lanes.busTarget[bus][lane]) - from, progress, from);
                    sums[bus][i] = hn::MulAdd(samples, gain, sums[bus][i]);
                }
            }
        }
        for (int bus = 0; bus < kBusCount; ++bus) {
            for (int i = 0; i < kVectors; ++i) {
                float* out = &buses[bus][frame + i * kWidth];
                hn::Store(hn::Load(kFloats, out) + sums[bus][i], kFloats, out);
            }
        }
    }
}
