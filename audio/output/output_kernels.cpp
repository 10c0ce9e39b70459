#include "audio/output/output_kernels.h"

#include "audio/highway_config.h"
#include "audio/output/scalar_output.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio/output/output_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if TUTTI_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<float> kFloat;
constexpr hn::ScalableTag<std::int32_t> kInt;
constexpr hn::ScalableTag<std::uint32_t> kWord;
constexpr hn::ScalableTag<std::uint8_t> kByte;
constexpr int kLanes = hn::MaxLanes(kFloat);
using Floats = decltype(hn::Zero(kFloat));
using Ints = decltype(hn::Zero(kInt));
using Words = decltype(hn::Zero(kWord));

int countQuiet(const float* left, const float* right, int frames, float threshold) {
    const Floats limit = hn::Set(kFloat, threshold);
    int i = 0;
    while (i + kLanes <= frames &&
           hn::AllTrue(kFloat, hn::And(hn::Abs(hn::LoadU(kFloat, left + i)) <= limit,
                                       hn::Abs(hn::LoadU(kFloat, right + i)) <= limit))) {
        i += kLanes;
    }
    return i + scalar::countQuiet(left + i, right + i, frames - i, threshold);
}

Levels::Side measure(const float* samples, int frames) {
    // Short enough for sums in single precision.
    constexpr int kRunFrames = 2048;
    Levels::Side side;
    int i = 0;
    while (i + 2 * kLanes <= frames) {
        Floats peak = hn::Zero(kFloat);
        Floats firstSum = peak;
        Floats secondSum = peak;
        for (const int end = i + std::min(kRunFrames, frames - i); i + 2 * kLanes <= end; i += 2 * kLanes) {
            const Floats first = hn::LoadU(kFloat, samples + i);
            const Floats second = hn::LoadU(kFloat, samples + i + kLanes);
            peak = hn::Max(hn::Max(hn::Abs(first), hn::Abs(second)), peak);
            firstSum = hn::MulAdd(first, first, firstSum);
            secondSum = hn::MulAdd(second, second, secondSum);
        }
        side += {hn::GetLane(hn::MaxOfLanes(kFloat, peak)),
                 hn::GetLane(hn::SumOfLanes(kFloat, firstSum + secondSum))};
    }
    return side += scalar::measure(samples + i, frames - i);
}

HWY_INLINE Words noiseAt(Words frames) {
    Words x = hn::Xor(frames, hn::ShiftRight<16>(frames)) * hn::Set(kWord, scalar::kHashFactors[0]);
    x = hn::Xor(x, hn::ShiftRight<13>(x)) * hn::Set(kWord, scalar::kHashFactors[1]);
    return hn::Xor(x, hn::ShiftRight<16>(x));
}

/// Of 16-bit results only the low half is right.
template <class Integer>
HWY_INLINE Ints quantize(const scalar::Quantizer& quantizer, const float* samples, Ints triangle) {
    const Floats sample = hn::LoadU(kFloat, samples);
    // Scaling by a power of two is exact, so fused or not the result is the scalar one.
    const Floats exact =
        hn::MulAdd(hn::IfThenZeroElse(hn::IsNaN(sample), sample), hn::Set(kFloat, quantizer.scale),
                   hn::ConvertTo(kFloat, triangle) * hn::Set(kFloat, quantizer.ditherStep));
    const Floats within =
        hn::Clamp(exact, hn::Set(kFloat, -quantizer.scale), hn::Set(kFloat, quantizer.highest));
    // That sum is rounded to a whole number, and quicker than a conversion that has to saturate.
    return sizeof(Integer) == 2 ? hn::BitCast(kInt, within + hn::Set(kFloat, 0x1.8p23F))
                                : hn::NearestInt(within);
}

template <class Integer>
void toIntegers(const float* left, const float* right, int frames, Frame position, int bits, std::byte* out) {
    constexpr std::size_t kFrameBytes = 2 * sizeof(Integer);
    const scalar::Quantizer quantizer(bits);
    const Ints lowByte = hn::Set(kInt, 0xFF);
    Words numbers = hn::Iota(kWord, 0) + hn::Set(kWord, static_cast<std::uint32_t>(position));
    int i = 0;
    for (; i + kLanes <= frames; i += kLanes, numbers += hn::Set(kWord, kLanes)) {
        const Ints noise = hn::BitCast(kInt, noiseAt(numbers));
        const Ints l =
            quantize<Integer>(quantizer, left + i, (noise & lowByte) - (hn::ShiftRight<8>(noise) & lowByte));
        const Ints r =
            quantize<Integer>(quantizer, right + i,
                              (hn::ShiftRight<16>(noise) & lowByte) - (hn::ShiftRight<24>(noise) & lowByte));
        if constexpr (sizeof(Integer) == 2) {
            const Ints pairs = (l & hn::Set(kInt, 0xFFFF)) | hn::ShiftLeft<16>(r);
            hn::StoreU(hn::BitCast(kByte, pairs), kByte,
                       reinterpret_cast<std::uint8_t*>(out + i * kFrameBytes));
        } else {
            hn::StoreInterleaved2(l, r, kInt, reinterpret_cast<std::int32_t*>(out + i * kFrameBytes));
        }
    }
    scalar::toIntegers<Integer>(left + i, right + i, frames - i, position + i, bits, out + i * kFrameBytes);
}

void toInt16(const float* left, const float* right, int frames, Frame position, std::byte* out) {
    toIntegers<std::int16_t>(left, right, frames, position, 16, out);
}

void toFloat(const float* left, const float* right, int frames, std::byte* out) {
    constexpr std::size_t kFrameBytes = 2 * sizeof(float);
    int i = 0;
    for (; i + kLanes <= frames; i += kLanes) {
        hn::StoreInterleaved2(hn::LoadU(kFloat, left + i), hn::LoadU(kFloat, right + i), kFloat,
                              reinterpret_cast<float*>(out + i * kFrameBytes));
    }
    scalar::toFloat(left + i, right + i, frames - i, out + i * kFrameBytes);
}

}  // namespace
}  // namespace tutti::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace tutti::audio {

OutputKernels outputKernelsFor(Target target) {
    return {TUTTI_KERNEL_FOR(target, &scalar::countQuiet, countQuiet),
            TUTTI_KERNEL_FOR(target, &scalar::measure, measure),
            TUTTI_KERNEL_FOR(target, &scalar::toInt16, toInt16),
            TUTTI_KERNEL_FOR(target, &scalar::toIntegers<std::int32_t>, toIntegers<std::int32_t>),
            TUTTI_KERNEL_FOR(target, &scalar::toFloat, toFloat)};
}

}  // namespace tutti::audio
#endif
