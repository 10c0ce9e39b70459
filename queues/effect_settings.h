// The effects, and what each can be told. Times are in milliseconds, and levels are factors.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <variant>

namespace tutti {

/// The effects of one output, in the order they run. Each can send to those after it.
enum class Unit : std::uint8_t { Insertion1, Insertion2, Variation, Chorus, Delay, Reverb, Equalizer };
inline constexpr int kUnitCount = 7;

/// The mono buses that feed effects. The third is that of controller 94.
enum Send { kReverbSend, kChorusSend, kDelaySend, kSendCount };

/// Where a voice's dry sound goes: to the mix, through an effect first, or past the equalizer.
enum class Path : std::uint8_t { Main, Insertion1, Insertion2, Variation, Unequalized };

/// For any unit: how much it hears of each send, and adds to each. At first the reverb and the chorus hear
/// their own sends, and that is all.
struct Wiring {
    std::array<float, kSendCount> hears{};
    std::array<float, kSendCount> sends{};
    bool operator==(const Wiring&) const = default;
};

// The user's ranges and defaults of these two are in the settings' rows.

struct ReverbSettings {
    bool active = false;
    /// Songs can ask for less than 0.
    float roomSize = 0;
    float damping = 0;
    float width = 0;
    float level = 0;
    float preDelayMs = 0;
    bool operator==(const ReverbSettings&) const = default;

    /// The time in which the undamped tail falls by 60 dB. This and power() are fits to FluidSynth's
    /// impulse responses, since banks and songs are balanced on those.
    static double secondsOf(double roomSize) noexcept { return -0.8 / std::log(0.304 + 0.634 * roomSize); }
    static double roomSizeOf(double seconds) noexcept { return (std::exp(-0.8 / seconds) - 0.304) / 0.634; }
    /// The energy of the mid signal's impulse response at level 1.
    static double power(double seconds) noexcept { return 0.9 * seconds * std::exp(-0.55 / seconds); }
};

struct ChorusSettings {
    bool active = false;
    int voices = 0;
    float level = 0;
    float speedHz = 0;
    float depthMs = 0;
    /// The least delay, if it is to be longer than can be.
    float delayMs = 0;
    /// Above -1 and below 1.
    float feedback = 0;
    /// Whether the delays move in straight lines, and not in a sine.
    bool triangle = false;
    bool operator==(const ChorusSettings&) const = default;

    /// The power of each side at level 1, as measured on FluidSynth, on which songs are balanced.
    static double power(int voices) noexcept {
        const int pairs = voices / 2;
        return pairs == 0 ? 1 : 5.6 * pairs;
    }
};

/// The other units are racks of stages, which run in the order below. A stage mixes what it makes with what
/// it was given, for the left and the right. It is off, and costs nothing, while its blend is the default.
struct Blend {
    std::array<float, 2> dry{1, 1};
    std::array<float, 2> wet{0, 0};
    bool operator==(const Blend&) const = default;
};

struct CompressorSettings {
    Blend blend;
    float thresholdDb = 0;
    float ratio = 1;
    float attackMs = 1;
    float releaseMs = 100;
    bool operator==(const CompressorSettings&) const = default;
};

/// A resonant filter that an LFO and the signal's level move, each by so many octaves.
struct WahSettings {
    Blend blend;
    float hertz = 1000;
    float q = 1;
    /// From 0 for a band-pass to 1 for a low-pass.
    float lowPass = 0;
    float speedHz = 0;
    float depth = 0;
    float sensitivity = 0;
    bool operator==(const WahSettings&) const = default;
};

struct DriveSettings {
    Blend blend;
    float leftGain = 1;
    float rightGain = 1;
    /// From 0 for one round of soft clipping to 1 for two.
    float hardness = 0;
    /// Of the low-pass that stands for the cabinet.
    float toneHz = 20000;
    /// 1 drives both sides with their mean.
    float mono = 0;
    bool operator==(const DriveSettings&) const = default;
};

struct EqualizerSettings {
    enum class Shape : std::uint8_t { Peak, LowShelf, HighShelf };
    struct Band {
        Shape shape = Shape::Peak;
        float hertz = 1000;
        float decibels = 0;
        float q = 0.7F;
        bool operator==(const Band&) const = default;
    };

    Blend blend;
    std::array<Band, 8> bands;
    bool operator==(const EqualizerSettings&) const = default;
};

struct PhaserSettings {
    Blend blend;
    float hertz = 1000;
    float speedHz = 0;
    /// In octaves, either way.
    float depth = 0;
    float feedback = 0;
    bool operator==(const PhaserSettings&) const = default;
};

/// A short moving delay on each side: a chorus, or with feedback a flanger.
struct FlangerSettings {
    Blend blend;
    float delayMs = 0;
    float depthMs = 0;
    float speedHz = 0;
    float feedback = 0;
    /// Between the sides, in turns.
    float phase = 0;
    bool operator==(const FlangerSettings&) const = default;
};

/// A speaker cabinet with a turning horn for the treble and a turning drum for the bass.
struct RotarySettings {
    Blend blend;
    float hornHz = 0;
    float drumHz = 0;
    float hornLevel = 1;
    float drumLevel = 1;
    /// 0 to 1.
    float depth = 0;
    bool operator==(const RotarySettings&) const = default;
};

struct TremoloSettings {
    enum class Wave : std::uint8_t { Triangle, Square, Sine, Rising, Falling };

    Blend blend;
    Wave wave = Wave::Sine;
    float speedHz = 0;
    /// 0 to 1.
    float depth = 0;
    /// Between the sides, in turns: a half makes it an auto-pan.
    float phase = 0;
    bool operator==(const TremoloSettings&) const = default;
};

/// A delay line for each side.
struct EchoSettings {
    struct Tap {
        float ms = 0;
        float level = 0;
        bool operator==(const Tap&) const = default;
    };
    struct Side {
        /// What goes into its line, from the left and from the right.
        std::array<float, 2> input{};
        std::array<Tap, 3> taps;
        Tap feedback;
        bool operator==(const Side&) const = default;
    };

    Blend blend;
    std::array<Side, 2> sides;
    /// 1 feeds each line back into the other.
    float cross = 0;
    /// Of a low-pass in the feedback.
    float dampingHz = 20000;
    bool operator==(const EchoSettings&) const = default;
};

struct PanSettings {
    Blend blend;
    float leftToLeft = 1;
    float leftToRight = 0;
    float rightToLeft = 0;
    float rightToRight = 1;
    bool operator==(const PanSettings&) const = default;
};

/// A unit ignores the kinds that it has no use for.
using EffectSettings = std::variant<Wiring, ReverbSettings, ChorusSettings, CompressorSettings, WahSettings,
                                    DriveSettings, EqualizerSettings, PhaserSettings, FlangerSettings,
                                    RotarySettings, TremoloSettings, EchoSettings, PanSettings>;
inline constexpr int kEffectKinds = std::variant_size_v<EffectSettings>;

}  // namespace tutti
