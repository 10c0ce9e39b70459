#pragma once

#include "audio/bus_kernels.h"
#include "audio/effects/chorus_kernel.h"
#include "audio/effects/crossfade.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/effect.h"
#include "audio/effects/sweep.h"

#include <array>
#include <optional>

namespace tutti::audio {

/// Copies of the send whose delays sweep out of step, spread wide. It is linear, and
/// hears one side, as Reverb does.
class Chorus final : public Effect {
public:
    static constexpr int kMaxVoices = 99;

    explicit Chorus(const EffectContext& context);

    void set(const EffectSettings& settings) noexcept override;
    void clear() noexcept override;
    bool idle() const noexcept override;
    bool process(Frame blockStart, const Stereo* input, Stereo& output) noexcept override;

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
        /// The factor from the left output back to the input.
        float feedback = 0;
        std::array<Copy, kMaxVoices> voices;
    };

    Ensemble ensembleFor(const ChorusSettings& settings) const noexcept;
    void play(const Ensemble& ensemble, Frame blockStart, Stereo& output) noexcept;
    void feedBack(const Row& left, const Row& oldLeft) noexcept;
    void forget() noexcept;

    double sampleRate_;
    ChorusKernels kernels_;
    BusKernels buses_;
    DelayMemory memory_;
    /// The left output of the block before, as it is fed back.
    std::optional<Row> returned_;
    Crossfade<Ensemble> crossfade_;
    std::array<ChorusTap, kMaxVoices> taps_{};
    /// Since the last input. Stops at the size of the memory, which is then all zeros.
    int silentFrames_;
};

}  // namespace tutti::audio
