#pragma once

#include <array>
#include <cstdint>

#include "audio/voices/curves.h"
#include "audio/voices/envelope.h"
#include "audio/voices/lanes.h"
#include "queues/commands.h"

namespace tutti::audio {

/// The part of a voice that only commands and changes of stage touch.
struct Voice {
    /// For `countdown`: as LoopMode::AfterRelease has it.
    static constexpr std::int32_t kUntilRelease = -1;

    VoiceHandle handle;
    VoiceParams params;
    SampleWindow sample;
    Envelope volume;
    Envelope mod;
    Frame startFrame = 0;
    /// While waiting: the frames before the sample starts. While ringing: those it may still ring.
    std::int32_t countdown = 0;
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    /// Stages of the volume envelope not yet reported, one bit each, and the block where each began.
    std::uint8_t unreportedStages = 0;
    std::array<Frame, static_cast<int>(EnvelopeStage::Finished) + 1> stageFrames{};
};

/// Converts VoiceParams, which are in SoundFont units, into those of the lanes.
class VoiceTuner {
public:
    explicit VoiceTuner(float sampleRate) : sampleRate_(sampleRate), cutoffs_(sampleRate) {}

    float sampleRate() const noexcept { return sampleRate_; }
    const CutoffRange& cutoffs() const noexcept { return cutoffs_; }

    /// Sets up all of a lane but its envelopes, for a voice that starts `wait` frames into a block.
    void start(const VoiceParams& params, int wait, VoiceLanes& lanes, int lane) const noexcept;
    /// Converts what differs from `before`. Returns whether the bus gains have to ramp.
    bool change(const VoiceParams& before, const VoiceParams& params, VoiceLanes& lanes,
                int lane) const noexcept;
    static void addGlide(tutti::Glide glide, VoiceLanes& lanes, int lane) noexcept;

    void setPitchAndCutoff(const VoiceParams& params, VoiceLanes& lanes, int lane) const noexcept;
    float cyclesPerBlock(const LfoParams& lfo) const noexcept;

private:
    void startLfo(const LfoParams& params, int wait, LfoLanes& lfo, int lane) const noexcept;

    float sampleRate_;
    CutoffRange cutoffs_;
};

}  // namespace tutti::audio
