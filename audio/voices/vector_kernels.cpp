// Compiles the voice kernels for each target. Each "-inl.h" is included here alone, once per target.
#include "audio/highway_config.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "audio/voices/kernels.h"
#include "audio/voices/tap_weights.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio/voices/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE {

#if TUTTI_VECTOR_TARGET
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr hn::ScalableTag<std::int32_t> kInts;
constexpr hn::ScalableTag<std::uint32_t> kUnsignedInts;
constexpr hn::ScalableTag<std::int16_t> kShorts;
constexpr hn::ScalableTag<std::uint16_t> kUnsignedShorts;
using Floats = hn::Vec<decltype(kFloats)>;
using Ints = hn::Vec<decltype(kInts)>;
using Shorts = hn::Vec<decltype(kShorts)>;
constexpr int kWidth = hn::MaxLanes(kFloats);
constexpr int kRegisters = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON ? 32 : 16;

#include "audio/voices/control-inl.h"
#include "audio/voices/filter-inl.h"
#include "audio/voices/mix-inl.h"
#include "audio/voices/sinc-inl.h"
#include "audio/voices/taps-inl.h"
// After those two, which it calls.
#include "audio/voices/resample-inl.h"

VoiceKernels kernels() noexcept {
    return {control, resample, filter, shape, mix, send};
}
#endif

}  // namespace tutti::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tutti::audio {

VoiceKernels voiceKernelsFor(Target target) noexcept {
    return TUTTI_KERNEL_FOR(target, &scalarVoiceKernels, kernels)();
}

}  // namespace tutti::audio
#endif
