// What the front half tells the audio half.
#pragma once

#include <cstdint>
#include <type_traits>
#include <variant>

#include "queues/effect_settings.h"
#include "queues/voice_params.h"

namespace tutti {

/// Starts a voice on its exact frame. If the slot still holds an earlier generation, that voice is
/// cut and never reported. No other command for this handle may carry an earlier frame.
struct StartVoice {
    VoiceHandle voice;
    SampleWindow sample;
    VoiceParams params;
    Glide glide;
    Interpolation interpolation = Interpolation::FourPoint;
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    Path path = Path::Main;
};

/// Ramps to new values over the first block that begins at or after its frame. On the frame of the
/// voice's start it replaces the starting values instead.
struct UpdateVoice {
    VoiceHandle voice;
    VoiceParams params;
};

/// Hands a held voice to another key. Timed like UpdateVoice. The glide adds to one still under way.
struct LegatoVoice {
    VoiceHandle voice;
    VoiceParams params;
    Glide glide;
    std::uint8_t key = 0;
    /// Both envelopes attack again from where they stand.
    bool retrigger = false;
};

/// Follows a StartVoice on the same frame, or changes what that began. Timed like UpdateVoice.
struct ExtendVoice {
    VoiceHandle voice;
    VoiceExtras extras;
};

/// Begins the voice's own release on its exact frame.
struct ReleaseVoice {
    VoiceHandle voice;
};

/// Releases over `time` instead of the voice's own time, but never slows a release under way.
struct FadeVoice {
    VoiceHandle voice;
    Timecents time = 0;
    /// 0 falls by 96 dB. Another value falls as exp(-steepness * t / time), moved down to end at 0.
    float steepness = 0;
};

/// The master gain of the left and the right. This and the two below are timed like UpdateVoice.
struct SetGain {
    std::array<float, 2> gains{1, 1};
    bool operator==(const SetGain&) const = default;
};

/// Outputs can have reverbs and choruses that are set apart. With n groups, output o is in group o modulo n.
inline constexpr int kEveryGroup = -1;

/// For one unit, which is off until it is told otherwise.
struct SetEffect {
    Unit unit{};
    EffectSettings settings;
    std::int8_t group = kEveryGroup;
    bool operator==(const SetEffect&) const = default;
};

/// Cuts the tails of all effects.
struct ClearEffects {};

struct Command {
    Frame frame = 0;
    std::variant<ClearEffects, SetGain, SetEffect, StartVoice, UpdateVoice, LegatoVoice, ReleaseVoice,
                 FadeVoice, ExtendVoice>
        action;
};

static_assert(std::is_trivially_copyable_v<Command>, "the ring copies commands as bytes");

}  // namespace tutti
