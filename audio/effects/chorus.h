#pragma once

#include "audio/effects/chorus_kernel.h"
#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/sweep.h"
#include "audio/target.h"
#include "base/units.h"
#include "queues/mix_settings.h"

#include <array>

namespace tutti::audio {

/// Copies of the send whose delays sweep out of step, spread wide. Its contract is that of Reverb.
class Chorus {
public:
    static constexpr int kMaxVoices = 99;

    Chorus(double sampleRate, Target target);

    void set(const ChorusSettings& settings) noexcept;
    const ChorusSettings& settings() const noexcept { return settings_; }
    void clear() noexcept;
    bool idle() const noexcept;
    bool process(Frame blockStart, const float* send, float* left, float* right) noexcept;

private:
    struct Copy {
        std::uint64_t startPhase = 0;
        float left = 0;
        float right = 0;
    };
    struct Ensemble {
        /// 1, or 0 while the chorus is off.
        float input = 0;
        Sweep sweep;
        int count = 0;
        std::array<Copy, kMaxVoices> voices;
    };

    Ensemble ensembleFor(const ChorusSettings& settings) const noexcept;
    void play(const Ensemble& ensemble, Frame blockStart, float* left, float* right) noexcept;
    void forget() noexcept;

    double sampleRate_;
    ChorusKernels kernels_;
    DelayMemory memory_;
    ChorusSettings settings_;
    Crossfade<Ensemble> crossfade_;
    std::array<ChorusTap, kMaxVoices> taps_{};
    /// Since the last input. Stops at the size of the memory, which is then all zeros.
    int silentFrames_;
};

}  // namespace tutti::audio
