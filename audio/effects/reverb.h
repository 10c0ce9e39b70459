#pragma once

#include "audio/bus_kernels.h"
#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/echo_line.h"
#include "audio/effects/effect.h"
#include "audio/effects/reverb_kernel.h"
#include "audio/effects/sweep.h"

#include <array>

namespace tutti::audio {

/// A modulated feedback delay network. It is linear and its modulation follows the frame alone, so
/// the outputs of several instances add up to that of one that is given the sum of their sends. It hears
/// the left of its input alone.
class Reverb final : public Effect {
public:
    explicit Reverb(const EffectContext& context);

    void set(const EffectSettings& settings) noexcept override;
    void clear() noexcept override;
    bool idle() const noexcept override { return idle_ && delayedFrames_ <= 0; }
    bool process(Frame blockStart, const Stereo* input, Stereo& output) noexcept override;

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
    /// Null for silence.
    const Row* preDelay(const Stereo* input, Row& delayed) noexcept;
    void locateDelays(Frame blockStart) noexcept;
    void watchTail(bool silentSend) noexcept;
    void sleep() noexcept;

    double sampleRate_;
    ReverbKernel kernel_;
    Layout layout_;
    DelayMemory memory_;
    BusKernels buses_;
    EchoLine preDelay_;
    /// Until the last input has left the pre-delay.
    int delayedFrames_ = 0;
    Crossfade<ReverbGains> crossfade_;
    ReverbBlock block_;
    int quietFrames_ = 0;
    /// The memory is all zeros while this is set.
    bool idle_ = true;
};

}  // namespace tutti::audio
