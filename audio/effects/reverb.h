#pragma once

#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/effect.h"
#include "audio/effects/reverb_kernel.h"
#include "audio/effects/sweep.h"
#include "audio/target.h"

#include <array>

namespace tutti::audio {

/// A modulated feedback delay network. It is linear and its modulation follows the frame alone, so
/// the outputs of several instances add up to that of one that is given the sum of their sends.
class Reverb final : public Effect {
public:
    Reverb(double sampleRate, Target target);

    void set(const EffectSettings& settings) noexcept override;
    void clear() noexcept override;
    bool idle() const noexcept override { return idle_; }
    bool process(Frame blockStart, const float* send, float* left, float* right) noexcept override;

private:
    /// Offsets in the delay memory.
    struct Delay {
        int head = 0;
        int length = 0;
    };
    struct Layout {
        explicit Layout(double sampleRate);

        std::array<Delay, kDiffusers> diffusers;
        std::array<Delay, kReverbLines> lines;
        std::array<int, kReverbLines> tapSpacing{};
        std::array<Sweep, kSweptLines> sweeps;
        int frames = 0;
    };

    ReverbGains gainsFor(const ReverbSettings& settings) const noexcept;
    void locateDelays(Frame blockStart) noexcept;
    void watchTail(bool silentSend) noexcept;
    void sleep() noexcept;

    double sampleRate_;
    ReverbKernel kernel_;
    Layout layout_;
    DelayMemory memory_;
    Crossfade<ReverbGains> crossfade_;
    ReverbBlock block_;
    int quietFrames_ = 0;
    /// The memory is all zeros while this is set.
    bool idle_ = true;
};

}  // namespace tutti::audio
