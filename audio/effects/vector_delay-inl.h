// Vector forms of Ramp::at and delayedBy. Highway includes this file once for each target.
#if defined(TUTTI_VECTOR_DELAY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUTTI_VECTOR_DELAY_INL_H
#undef TUTTI_VECTOR_DELAY_INL_H
#else
#define TUTTI_VECTOR_DELAY_INL_H
#endif

#include "audio/effects/crossfade.h"

#include <hwy/highway.h>

#include <array>
#include <numeric>

#if TUTTI_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE::delay {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Floats = hn::Vec<Tag>;
constexpr int kLanes = hn::MaxLanes(Tag{});

HWY_INLINE Floats all(float value) {
    return hn::Set(Tag{}, value);
}

/// The numbers of the frames from `first` on.
HWY_INLINE Floats framesFrom(int first) {
    alignas(64) static constexpr auto kFrames = [] {
        std::array<float, kBlockFrames> frames{};
        std::iota(frames.begin(), frames.end(), 0.0F);
        return frames;
    }();
    return hn::Load(Tag{}, kFrames.data() + first);
}

HWY_INLINE Floats rampAt(Ramp ramp, Floats frames) {
    return hn::MulAdd(all(ramp.step), frames, all(ramp.start));
}

/// Newton's form of the cubic, whose factors depend on the fraction alone. `a` is the oldest tap.
HWY_INLINE Floats cubic(Floats a, Floats b, Floats c, Floats d, Floats fraction) {
    const Floats slope = b - c;
    const Floats bend = slope - (c - d);
    const Floats nextBend = (a - b) - slope;
    const Floats third = hn::MulAdd(fraction, all(1.0F / 3), all(1.0F / 3));
    const Floats half = hn::MulSub(fraction, all(0.5F), all(0.5F));
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(nextBend - bend, third, bend), half, slope), fraction, c);
}

HWY_INLINE Floats cubicAt(const float* taps, Floats fraction) {
    const Tag tag;
    return cubic(hn::LoadU(tag, taps), hn::LoadU(tag, taps + 1), hn::LoadU(tag, taps + 2),
                 hn::LoadU(tag, taps + 3), fraction);
}

}  // namespace tutti::audio::HWY_NAMESPACE::delay
HWY_AFTER_NAMESPACE();
#endif

#endif
