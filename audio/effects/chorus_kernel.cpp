#include "audio/effects/chorus_kernel.h"

#include "audio/effects/sweep.h"
#include "audio/highway_config.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio/effects/chorus_kernel.cpp"
#include <hwy/foreach_target.h>

#include "audio/effects/vector_delay-inl.h"

#if TUTTI_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE {
namespace {

using namespace delay;

void recordSend(const float* input, Ramp gain, float* output) {
    for (int frame = 0; frame < kBlockFrames; frame += kLanes) {
        hn::Store(rampAt(gain, framesFrom(frame)) * hn::Load(Tag{}, input + frame), Tag{}, output + frame);
    }
}

HWY_INLINE Floats readSlow(const ChorusTap& tap, int frame) {
    const auto whole = static_cast<int>(tap.delay.at(frame / kTapRun * kTapRun + kTapRun / 2));
    const Ramp fraction{tap.delay.start - static_cast<float>(whole), tap.delay.step};
    return cubicAt(tap.origin + frame - whole, rampAt(fraction, framesFrom(frame)));
}

HWY_INLINE Floats readFast(const ChorusTap& tap, int frame) {
    const Tag tag;
    const hn::RebindToSigned<Tag> intTag;
    const Floats frames = framesFrom(frame);
    const Floats delay = all(tap.delay.start) + all(tap.delay.step) * frames;
    const Floats whole = hn::ConvertTo(tag, hn::ConvertTo(intTag, delay));
    const auto index = hn::ConvertTo(intTag, frames - whole);
    return cubic(hn::GatherIndex(tag, tap.origin, index), hn::GatherIndex(tag, tap.origin + 1, index),
                 hn::GatherIndex(tag, tap.origin + 2, index), hn::GatherIndex(tag, tap.origin + 3, index),
                 delay - whole);
}

void playTaps(std::span<const ChorusTap> taps, float* left, float* right) {
    const Tag tag;
    // Four vectors for each side stay in registers while the taps go by.
    constexpr int kGroup = 4;
#pragma GCC unroll 4
    for (int first = 0; first < kBlockFrames; first += kGroup * kLanes) {
        Floats lefts[kGroup] = {all(0), all(0), all(0), all(0)};
        Floats rights[kGroup] = {all(0), all(0), all(0), all(0)};
        for (const ChorusTap& tap : taps) {
            const bool slow = std::abs(tap.delay.step) <= kSlowStep;
#pragma GCC unroll 4
            for (int i = 0; i < kGroup; ++i) {
                const int frame = first + i * kLanes;
                const Floats voice = HWY_LIKELY(slow) ? readSlow(tap, frame) : readFast(tap, frame);
                lefts[i] = hn::MulAdd(all(tap.left), voice, lefts[i]);
                rights[i] = hn::MulAdd(all(tap.right), voice, rights[i]);
            }
        }
#pragma GCC unroll 4
        for (int i = 0; i < kGroup; ++i) {
            hn::Store(lefts[i], tag, left + first + i * kLanes);
            hn::Store(rights[i], tag, right + first + i * kLanes);
        }
    }
}

}  // namespace
}  // namespace tutti::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace tutti::audio {
namespace {

void recordSendScalar(const float* input, Ramp gain, float* output) {
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        output[frame] = gain.at(frame) * input[frame];
    }
}

void playTapsScalar(std::span<const ChorusTap> taps, float* left, float* right) {
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        left[frame] = right[frame] = 0;
        const int middleOfRun = frame / kTapRun * kTapRun + kTapRun / 2;
        for (const ChorusTap& tap : taps) {
            const bool slow = std::abs(tap.delay.step) <= kSlowStep;
            const auto whole = static_cast<int>(tap.delay.at(slow ? middleOfRun : frame));
            const float fraction = tap.delay.at(frame) - static_cast<float>(whole);
            const float voice = delayedBy(tap.origin + frame - whole, fraction);
            left[frame] += tap.left * voice;
            right[frame] += tap.right * voice;
        }
    }
}

}  // namespace

ChorusKernels chorusKernelsFor(Target target) {
    return {TUTTI_KERNEL_FOR(target, &recordSendScalar, recordSend),
            TUTTI_KERNEL_FOR(target, &playTapsScalar, playTaps)};
}

}  // namespace tutti::audio
#endif
