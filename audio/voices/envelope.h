#pragma once

#include <cstdint>

#include "audio/voices/lanes.h"
#include "queues/voice_params.h"

namespace tutti::audio {

/// A SoundFont envelope, exact to the frame. It does the changes of stage; between those the kernels
/// advance it in EnvelopeLanes.
class Envelope {
public:
    /// How decay and release fall: evenly in decibels over 96 dB, or evenly from 1 to 0. After Linear the
    /// kernels bend the attack, and after Straight they do not.
    enum class Fall : std::uint8_t { Exponential, Linear, Straight };

    /// Begins at level 0, `wait` frames later than its own delay asks.
    void start(const EnvelopeParams& params, Fall fall, float sampleRate, int wait) noexcept;
    /// Goes on from the present level with new times.
    void update(const EnvelopeParams& params) noexcept;
    /// Attacks again from the present level.
    void retrigger() noexcept;
    void release() noexcept;
    /// As FadeVoice describes.
    void fade(Timecents time, float steepness = 0) noexcept;
    void advance(int frames) noexcept;

    /// Writes the levels from frame `at` to the block's end, without advancing: straight lines from
    /// `levelAt` through each corner.
    void draw(Row& row, int at, float levelAt) const noexcept;

    void load(const EnvelopeLanes& lanes, int lane) noexcept;
    void store(EnvelopeLanes& lanes, int lane) const noexcept;

    EnvelopeStage stage() const noexcept { return stage_; }
    bool attacksInCurve() const noexcept { return stage_ == EnvelopeStage::Attack && fall_ == Fall::Linear; }
    float level() const noexcept { return level_; }
    int framesLeft() const noexcept { return framesLeft_; }
    /// The stages entered since the last call, one bit each. Those without length do not count.
    unsigned takeEntered() noexcept;

private:
    void enter(EnvelopeStage stage) noexcept;
    /// Sets the slope of a stage and returns its length.
    float plan(EnvelopeStage stage) noexcept;
    float planShapedFade() noexcept;
    float planFall(Timecents time, float drop) noexcept;
    float framesOf(Timecents time) const noexcept;
    float levelAfter(float drop) const noexcept;

    EnvelopeParams params_;
    float sampleRate_ = 0;
    float level_ = 0;
    // At most one of these is not 0.
    float changePerFrame_ = 0;
    float doublingsPerFrame_ = 0;
    /// What an exponential fall tends to, which is below 0 in a fade with a steepness.
    float floor_ = 0;
    float steepness_ = 0;
    std::int32_t framesLeft_ = 0;
    EnvelopeStage stage_ = EnvelopeStage::Finished;
    Fall fall_ = Fall::Linear;
    bool fading_ = false;
    std::uint8_t entered_ = 0;
};

/// The length of a delay or hold in frames.
float waitingFrames(Timecents time, float sampleRate) noexcept;

}  // namespace tutti::audio
