// One block of the reverb's signal path. Every delay is at least a block long, so no frame of a
// block depends on another and the kernel runs along time.
#pragma once

#include "audio/effects/crossfade.h"
#include "audio/target.h"

#include <array>

namespace tutti::audio {

inline constexpr int kDiffusers = 4;
inline constexpr float kDiffusion = 0.62F;
inline constexpr int kReverbLines = 16;
/// The first lines have a moving length. The others have a damping filter.
inline constexpr int kSweptLines = 4;
inline constexpr int kDampingTaps = 4;
/// The outputs of the mixing matrix that are heard.
inline constexpr int kMidRow = 5;
inline constexpr int kSideRow = 11;

struct ReverbGains {
    float input = 0;
    int preDelay = 0;
    /// Each line's loss and damping filter, newest tap first. A swept line has only the first.
    std::array<std::array<float, kDampingTaps>, kReverbLines> taps{};
    /// Whether any tap but the first is in use.
    bool damped = false;
    float mid = 0;
    float side = 0;
};

/// Where a delay is read and written in this block.
struct DelayEnds {
    /// The oldest tap of the block's first frame.
    const float* tail = nullptr;
    float* head = nullptr;
};

struct ReverbBlock {
    std::array<DelayEnds, kDiffusers> diffusers;
    std::array<DelayEnds, kReverbLines> lines;
    /// Frames between the taps of each damping filter.
    std::array<int, kReverbLines> tapSpacing{};
    std::array<Ramp, kSweptLines> fractions;
    const ReverbGains* from = nullptr;
    const ReverbGains* to = nullptr;
    /// The share of `to` in the gains.
    Ramp fade;
};

using ReverbKernel = void (*)(const ReverbBlock&, const float* send, float* left, float* right);
ReverbKernel reverbKernelFor(Target target);

}  // namespace tutti::audio
