// What a voice is made of once regions, modulators and channel state have been resolved.
#pragma once

#include <array>
#include <cstdint>

#include "base/units.h"
#include "queues/effect_settings.h"

namespace tutti {

/// Names one use of a voice slot. A command or report whose generation is not the slot's is ignored.
struct VoiceHandle {
    std::uint32_t slot = 0;
    std::uint32_t generation = 0;

    bool operator==(const VoiceHandle&) const = default;
};

/// With AfterRelease the sample waits for the ReleaseVoice, while the envelopes run, and then plays once.
enum class LoopMode : std::uint8_t { None, Continuous, UntilRelease, AfterRelease };
enum class Interpolation : std::uint8_t { None, Linear, FourPoint, Sinc };
enum class EnvelopeStage : std::uint8_t { Delay, Attack, Hold, Decay, Sustain, Release, Finished };

/// Resident sample memory and the part of it to play. 0 <= start < end, and for a looping mode
/// 0 <= loopStart < loopEnd <= end. Ends are exclusive.
struct SampleWindow {
    bool loops() const noexcept { return loop == LoopMode::Continuous || loop == LoopMode::UntilRelease; }

    const std::int16_t* frames = nullptr;
    /// The low eight bits of a 24-bit sample, or null.
    const std::uint8_t* lowBytes = nullptr;
    std::int32_t start = 0;
    std::int32_t end = 0;
    std::int32_t loopStart = 0;
    std::int32_t loopEnd = 0;
    LoopMode loop = LoopMode::None;
    /// No frame from n * kPeakFrames on has a greater magnitude than entry n. Null if that is not known.
    const std::uint16_t* peaks = nullptr;
};

/// The shortest time a bank can state. As a delay or a hold it means none at all.
inline constexpr Timecents kShortestTime = -12000;

struct EnvelopeParams {
    Timecents delay = kShortestTime;
    Timecents attack = kShortestTime;
    Timecents hold = kShortestTime;
    /// Decay and release are the times of a full fall: 96 dB, or from 1 to 0.
    Timecents decay = kShortestTime;
    /// How much of the full fall the decay covers, 0 to 1.
    float sustainDrop = 0;
    Timecents release = kShortestTime;
    /// The level that the attack begins at, 0 to 1.
    float start = 0;

    bool operator==(const EnvelopeParams&) const = default;
};

struct LfoParams {
    Timecents delay = kShortestTime;
    Cents frequency = 0;

    bool operator==(const LfoParams&) const = default;
};

/// SoundFont's is a low-pass whose gain falls as its resonance rises. All have two poles but the last two.
enum class FilterType : std::uint8_t {
    SoundFont,
    None,
    LowPass,
    HighPass,
    BandPass,
    BandReject,
    LowPass1,
    HighPass1
};

/// Everything about a voice that may change while it sounds. All values are finite and in range.
struct VoiceParams {
    /// 0 plays one sample frame per output frame, so it includes the ratio of the two rates.
    Cents pitch = 0;
    Cents modLfoToPitch = 0;
    Cents vibLfoToPitch = 0;
    Cents modEnvToPitch = 0;

    Cents cutoff = 13500;
    /// As the generator states it, 0 to 960.
    Centibels resonance = 0;
    Cents modLfoToCutoff = 0;
    Cents modEnvToCutoff = 0;

    /// Up to kFullAttenuation.
    Centibels attenuation = 0;
    Centibels modLfoToVolume = 0;
    /// -1 (left) to 1 (right), at constant power.
    float pan = 0;
    /// Attenuates the left side when positive and the right side when negative.
    Centibels balance = 0;
    /// Gains, 0 to 1.
    float dry = 1;
    std::array<float, kSendCount> sends{};

    EnvelopeParams volumeEnvelope;
    EnvelopeParams modEnvelope;
    LfoParams modLfo;
    LfoParams vibLfo;

    // These two stay as they are at the start.
    FilterType filter = FilterType::SoundFont;
    /// Whether the modulation envelope attacks in a straight line, and not in SoundFont's convex curve.
    bool straightAttack = false;

    bool operator==(const VoiceParams&) const = default;
};

/// What few voices have. The others pay nothing for it.
struct VoiceExtras {
    /// A peak or a dip.
    struct Band {
        float hertz = 1000;
        float octaves = 1;
        float decibels = 0;

        bool operator==(const Band&) const = default;
    };

    /// A third envelope, all in straight lines, and a third LFO.
    EnvelopeParams pitchEnvelope;
    Cents envelopeToPitch = 0;
    LfoParams cutoffLfo;
    Cents lfoToCutoff = 0;
    /// The seconds in which each LFO grows to its depth after its delay.
    float modLfoFade = 0;
    float vibLfoFade = 0;
    float cutoffLfoFade = 0;
    std::array<Band, 3> equalizer;
    /// How often it goes back to the start of its loop before it plays on. 0 is for ever.
    std::int32_t repeats = 0;

    bool operator==(const VoiceExtras&) const = default;
};

/// Portamento: the pitch starts `offset` away and moves evenly to its place.
struct Glide {
    Cents offset = 0;
    std::int32_t frames = 0;
};

}  // namespace tutti
