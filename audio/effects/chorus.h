#pragma once

#include "audio/effects/chorus_kernel.h"
#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/effect.h"
#include "audio/effects/sweep.h"
#include "audio/target.h"

#include <array>

namespace tutti::audio {

/// Copies of the send whose delays sweep out of step, spread wide. It is linear, as Reverb is.
class Chorus final : public Effect {
public:
    static constexpr int kMaxVoices = 99;

    Chorus(double sampleRate, Target target);

    void set(const EffectSettings& settings) noexcept override;
    void clear() noexcept override;
    bool idle() const noexcept override;
    bool process(Frame blockStart, const float* send, float* left, float* right) noexcept override;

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
    Crossfade<Ensemble> crossfade_;
    std::array<ChorusTap, kMaxVoices> taps_{};
    /// Since the last input. Stops at the size of the memory, which is then all zeros.
    int silentFrames_;
};

}  // namespace tutti::audio
