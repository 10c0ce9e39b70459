// What an EffectMemory means, in the terms of the audio half.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <tuple>

#include "queues/effect_settings.h"

namespace tutti::midi {

/// How near Tutti comes to an effect that a song asks for.
enum class Fit : std::uint8_t { Own, Nearest, Dry };

struct UnitPlan {
    template <class Settings>
    Settings& stage() noexcept {
        return std::get<Settings>(stages);
    }

    std::tuple<Wiring, CompressorSettings, WahSettings, DriveSettings, EqualizerSettings, PhaserSettings,
               FlangerSettings, RotarySettings, TremoloSettings, EchoSettings, PanSettings>
        stages;
    /// The type, as the standard's manuals call it; empty for a unit that is not in use. One that Tutti does
    /// not know is called "unknown".
    std::string_view name;
    Fit fit = Fit::Own;
};

struct EffectPlan {
    EffectPlan() noexcept {
        (*this)[Unit::Reverb].stage<Wiring>().hears[kReverbSend] = 1;
        (*this)[Unit::Chorus].stage<Wiring>().hears[kChorusSend] = 1;
    }

    UnitPlan& operator[](Unit unit) noexcept { return units[static_cast<std::size_t>(unit)]; }

    std::array<UnitPlan, kUnitCount> units;
    /// Empty leaves them to the user's settings.
    std::optional<ReverbSettings> reverb;
    std::optional<ChorusSettings> chorus;
    /// Whether anything hears the third send.
    bool delaySend = false;
};

// The rest is for the standards to make their plans with.

/// What controllers 91 and 93 send at 127.
inline constexpr float kFullSend = 0.2F;
/// What a voice in the middle has on each side, and so what a rack hears of a send that is to be as loud.
inline constexpr float kCentreGain = 0.7071F;

/// A table of a manual, as runs of even steps from `first`. Past the last run it stays there.
struct Run {
    int upTo;
    float step;
};
float stepped(int value, float first, std::initializer_list<Run> runs) noexcept;

constexpr float shareOf(int value) noexcept {
    return static_cast<float>(value) / 127;
}

/// For a level that is 0 dB at 64.
constexpr float levelOf(int value) noexcept {
    return static_cast<float>(value) / 64;
}

/// For a value that is 64 where it does nothing.
constexpr float signedOf(int value) noexcept {
    return static_cast<float>(value - 64);
}

constexpr Blend blendOf(float dry, float wet) noexcept {
    return {{dry, dry}, {wet, wet}};
}

/// 0 is dry, 64 both in full, and 127 wet.
constexpr Blend balanceOf(int value) noexcept {
    return blendOf(std::min(1.0F, static_cast<float>(127 - value) / 63),
                   std::min(1.0F, static_cast<float>(value) / 64));
}

/// Adds a band to the unit's equalizer, unless it is flat. `place` is below 8.
void equalize(UnitPlan& plan, int place, const EqualizerSettings::Band& band) noexcept;

/// The gains of the left and the right for 0 to 127, at constant power and 1 in the middle.
std::array<float, 2> panGains(int position) noexcept;
/// Scales the unit's output, and moves it by turning one side down.
void setOutput(UnitPlan& plan, float level, int position = 64) noexcept;

/// `drive` and `level` are 0 to 1. At level 1 a loud part stays about as loud.
DriveSettings driveOf(float drive, float hardness, float toneHz, float level) noexcept;

/// An echo with one line for both sides, which have a tap each and share the centre's.
EchoSettings threeTaps(EchoSettings::Tap left, EchoSettings::Tap centre, EchoSettings::Tap right,
                       EchoSettings::Tap feedback) noexcept;
/// A line for each side, which feeds back from its tap.
EchoSettings twoLines(float leftMs, float rightMs, float feedback) noexcept;

/// A `level` of 1 is that of each standard after its reset.
ReverbSettings reverbOf(float seconds, float damping, float level, float preDelayMs) noexcept;
ChorusSettings chorusOf(float speedHz, float depthMs, float delayMs, float feedback, float level) noexcept;
/// From a rate, a depth and a feedback of 0 to 127, as GM2 took them over from GS.
ChorusSettings gsChorusOf(float rate, float depth, float delayMs, float feedback, float level) noexcept;

}  // namespace tutti::midi
