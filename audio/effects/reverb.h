#pragma once

#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/reverb_kernel.h"
#include "audio/effects/sweep.h"
#include "audio/target.h"
#include "base/units.h"
#include "queues/mix_settings.h"

#include <array>

namespace tutti::audio {

/// A modulated feedback delay network. It is linear and its modulation follows the frame alone, so
/// the outputs of several instances add up to that of one that is given the sum of their sends.
/// Only the constructor allocates.
class Reverb {
public:
    Reverb(double sampleRate, Target target);

    /// Glides to the settings. Before the first block, and after clear(), they apply at once.
    void set(const ReverbSettings& settings) noexcept;
    const ReverbSettings& settings() const noexcept { return settings_; }
    /// Cuts the tail.
    void clear() noexcept;
    /// True while nothing will be heard unless there is input.
    bool idle() const noexcept { return idle_; }

    /// Call for every block, idle or not, with 64-byte aligned buffers. `send` is the mono send of
    /// the block before, or null for silence. Overwrites `left` and `right` with the wet signal and
    /// returns true, or writes nothing and returns false while inactive or idle.
    bool process(Frame blockStart, const float* send, float* left, float* right) noexcept;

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
    ReverbSettings settings_;
    Crossfade<ReverbGains> crossfade_;
    ReverbBlock block_;
    int quietFrames_ = 0;
    /// The memory is all zeros while this is set.
    bool idle_ = true;
};

}  // namespace tutti::audio
