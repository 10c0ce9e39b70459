#pragma once

#include "audio/voices/kernels.h"
#include "audio/voices/voice.h"

namespace tutti::audio {

/// The VoiceExtras of a group. The envelope and the LFO are worked out one voice at a time and added to what
/// the control kernel reads. The equalizers run in the filter's kernel.
class Extras {
public:
    /// For a voice that starts.
    void forget(int lane) noexcept;
    /// The first call for a voice starts them, `wait` frames into the block.
    void set(int lane, const VoiceExtras& extras, float sampleRate, int wait) noexcept;
    void retrigger(int lane) noexcept;
    void release(int lane) noexcept;
    void adopt(int lane, Extras& from, int fromLane) noexcept;

    /// The lanes that have any.
    LaneMask used() const noexcept { return used_; }
    /// Before the control kernel, for the block that ends at `end`.
    void modulate(int lane, const Voice& voice, const VoiceTuner& tuner, Frame end,
                  VoiceLanes& lanes) noexcept;
    /// Whether the voice has been through its loop as often as it should.
    bool hasRepeated(int lane, const VoiceLanes& lanes) const noexcept;
    void equalize(const VoiceKernels& kernels, LaneMask active, Rows& rows) noexcept;
    /// About how loud the equalizers would ring.
    float ringing(int lane) const noexcept;

private:
    static constexpr std::size_t kBands = std::tuple_size_v<decltype(VoiceExtras::equalizer)>;

    struct State {
        VoiceExtras wanted;
        Envelope envelope;
        /// In cycles.
        float lfoPhase = 0;
    };

    struct BandLanes {
        Controls tuning;
        FilterMix mix;
        Lanes<float> bandState;
        Lanes<float> lowState;
    };

    void tuneBand(std::size_t band, int lane, const VoiceExtras::Band& wanted, float sampleRate) noexcept;

    LaneMask used_ = 0;
    /// A band runs from the first time that its gain is not 0.
    std::array<LaneMask, kBands> bandsOn_{};
    std::array<BandLanes, kBands> bands_{};
    std::array<State, kLanes> states_;
};

}  // namespace tutti::audio
