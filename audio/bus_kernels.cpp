#include "audio/highway_config.h"

#include "audio/bus_kernels.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio/bus_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE {

#if TUTTI_VECTOR_TARGET
namespace hn = hwy::HWY_NAMESPACE;

void addBuses(std::span<const BlockBuses> part, std::span<BlockBuses> sum) noexcept {
    const hn::ScalableTag<float> d;
    for (std::size_t block = 0; block < sum.size(); ++block) {
        for (int bus = 0; bus < kBusCount; ++bus) {
            float* out = sum[block][bus].data();
            for (std::size_t i = 0; i < kBlockFrames; i += hn::Lanes(d)) {
                hn::Store(hn::Load(d, out + i) + hn::Load(d, &part[block][bus][i]), d, out + i);
            }
        }
    }
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> rampFrom(Tag d, Ramp ramp, std::size_t first) {
    const auto frames = hn::Iota(d, 0) + hn::Set(d, static_cast<float>(first));
    return hn::MulAdd(frames, hn::Set(d, ramp.step), hn::Set(d, ramp.start));
}

void mixDown(std::span<const Row* const> rows, float gainFrom, float gainTo, float* out) noexcept {
    const hn::ScalableTag<float> d;
    constexpr int kWidth = hn::MaxLanes(d);
    constexpr int kVectors = std::min(8, kBlockFrames / kWidth);
    const Ramp gain = Ramp::between(gainFrom, gainTo);
    for (int first = 0; first < kBlockFrames; first += kVectors * kWidth) {
        hn::Vec<decltype(d)> sums[kVectors];
        for (int i = 0; i < kVectors; ++i) {
            sums[i] = hn::Load(d, rows[0]->data() + first + i * kWidth);
        }
        for (const Row* row : rows.subspan(1)) {
            for (int i = 0; i < kVectors; ++i) {
                sums[i] += hn::Load(d, row->data() + first + i * kWidth);
            }
        }
        for (int i = 0; i < kVectors; ++i) {
            hn::StoreU(sums[i] * rampFrom(d, gain, first + i * kWidth), d, out + first + i * kWidth);
        }
    }
}

void addScaled(const Row& row, Ramp gain, Row& sum) noexcept {
    const hn::ScalableTag<float> d;
    for (std::size_t i = 0; i < kBlockFrames; i += hn::Lanes(d)) {
        hn::Store(hn::MulAdd(hn::Load(d, &row[i]), rampFrom(d, gain, i), hn::Load(d, &sum[i])), d, &sum[i]);
    }
}

void blend(Row& row, Ramp gain, const Row& other, Ramp otherGain) noexcept {
    const hn::ScalableTag<float> d;
    for (std::size_t i = 0; i < kBlockFrames; i += hn::Lanes(d)) {
        const auto own = hn::Load(d, &row[i]) * rampFrom(d, gain, i);
        hn::Store(hn::MulAdd(hn::Load(d, &other[i]), rampFrom(d, otherGain, i), own), d, &row[i]);
    }
}

void saturate(Row& row, float& last) noexcept {
    const hn::ScalableTag<float> d;
    Row before;
    before[0] = std::exchange(last, row.back());
    std::copy_n(row.begin(), kBlockFrames - 1, before.begin() + 1);
    const auto one = hn::Set(d, 1);
    for (std::size_t i = 0; i < kBlockFrames; i += hn::Lanes(d)) {
        const auto x = hn::Load(d, &row[i]);
        const auto y = hn::Load(d, &before[i]);
        hn::Store((x + y) / (hn::Sqrt(hn::MulAdd(x, x, one)) + hn::Sqrt(hn::MulAdd(y, y, one))), d, &row[i]);
    }
}

BusKernels busKernels() noexcept {
    return {addBuses, mixDown, addScaled, blend, saturate};
}
#endif

}  // namespace tutti::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tutti::audio {
namespace {

void addBuses(std::span<const BlockBuses> part, std::span<BlockBuses> sum) noexcept {
    for (std::size_t block = 0; block < sum.size(); ++block) {
        for (int bus = 0; bus < kBusCount; ++bus) {
            for (int i = 0; i < kBlockFrames; ++i) {
                sum[block][bus][i] += part[block][bus][i];
            }
        }
    }
}

void mixDown(std::span<const Row* const> rows, float gainFrom, float gainTo, float* out) noexcept {
    for (int i = 0; i < kBlockFrames; ++i) {
        const float gain = gainFrom + (gainTo - gainFrom) * static_cast<float>(i) / kBlockFrames;
        float sum = 0;
        for (const Row* row : rows) {
            sum += (*row)[i];
        }
        out[i] = sum * gain;
    }
}

void addScaled(const Row& row, Ramp gain, Row& sum) noexcept {
    for (int i = 0; i < kBlockFrames; ++i) {
        sum[i] += row[i] * gain.at(i);
    }
}

void blend(Row& row, Ramp gain, const Row& other, Ramp otherGain) noexcept {
    for (int i = 0; i < kBlockFrames; ++i) {
        row[i] = row[i] * gain.at(i) + other[i] * otherGain.at(i);
    }
}

void saturate(Row& row, float& last) noexcept {
    for (float& frame : row) {
        const float before = std::exchange(last, frame);
        frame = (frame + before) / (std::sqrt(1 + frame * frame) + std::sqrt(1 + before * before));
    }
}

BusKernels scalarBusKernels() noexcept {
    return {addBuses, mixDown, addScaled, blend, saturate};
}

}  // namespace

BusKernels busKernelsFor(Target target) noexcept {
    return TUTTI_KERNEL_FOR(target, &scalarBusKernels, busKernels)();
}

}  // namespace tutti::audio
#endif
