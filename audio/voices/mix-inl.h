// The mix kernel, with as much of the sums in registers as fits. Most voices send nothing to the chorus, so
// that bus has a pass of its own. Part of vector_kernels.cpp.

/// The lanes whose gain is not 0.
HWY_INLINE LaneMask lanesWith(const Lanes<float>& gains) {
    LaneMask silent = 0;
    HWY_UNROLL(8)
    for (int at = 0; at < kLanes; at += kWidth) {
        silent |= laneMaskOf(hn::BitCast(kInts, get(gains, at)) == allInts(0), at);
    }
    return ~silent;
}

/// `gains`, `targets` and `buses` have kBuses elements.
template <int kBuses>
HWY_INLINE void mixBuses(const Lanes<float>* gains, const Lanes<float>* targets, const Rows& rows,
                         LaneMask steady, LaneMask ramping, Row* buses) {
    constexpr int kVectors = std::min(kBuses == 1 ? 8 : kRegisters / 4, kBlockFrames / kWidth);
    for (int frame = 0; frame < kBlockFrames; frame += kVectors * kWidth) {
        Floats sums[kBuses][kVectors];
        const auto forEachSum = [&](auto act) HWY_ATTR {
            HWY_UNROLL(8)
            for (int i = 0; i < kVectors; ++i) {
                HWY_UNROLL(4)
                for (int bus = 0; bus < kBuses; ++bus) {
                    act(sums[bus][i], bus, frame + i * kWidth);
                }
            }
        };
        forEachSum([](Floats& sum, int /*bus*/, int /*at*/) HWY_ATTR { sum = all(0); });
        for (const int lane : EachLane{steady}) {
            forEachSum([&](Floats& sum, int bus, int at) HWY_ATTR {
                sum = hn::MulAdd(hn::Load(kFloats, &rows[lane][at]), all(gains[bus][lane]), sum);
            });
        }
        for (const int lane : EachLane{ramping}) {
            forEachSum([&](Floats& sum, int bus, int at) HWY_ATTR {
                const float gain = gains[bus][lane];
                const Floats change = all((targets[bus][lane] - gain) / kBlockFrames);
                sum = hn::MulAdd(hn::Load(kFloats, &rows[lane][at]),
                                 hn::MulAdd(change, hn::Iota(kFloats, 0) + all(at), all(gain)), sum);
            });
        }
        forEachSum([&](Floats& sum, int bus, int at) HWY_ATTR {
            hn::Store(hn::Load(kFloats, &buses[bus][at]) + sum, kFloats, &buses[bus][at]);
        });
    }
}

void send(const Lanes<float>& gains, const Lanes<float>& targets, const Rows& rows, LaneMask steady,
          LaneMask ramping, Row& bus) noexcept {
    if (const LaneMask heard = steady & lanesWith(gains); (heard | ramping) != 0) {
        mixBuses<1>(&gains, &targets, rows, heard, ramping, &bus);
    }
}

void mix(const VoiceLanes& lanes, const Rows& rows, LaneMask steady, LaneMask ramping,
         BlockBuses& buses) noexcept {
    constexpr int kChorus = kFirstSend + kChorusSend;
    static_assert(kChorus == kBusCount - 1);
    mixBuses<kChorus>(lanes.busGain.data(), lanes.busTarget.data(), rows, steady, ramping, buses.data());
    send(lanes.busGain[kChorus], lanes.busTarget[kChorus], rows, steady, ramping, buses[kChorus]);
}
