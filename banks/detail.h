// What SoundFont's generators and modulators cannot say: rules that choose among regions, and values in
// seconds, hertz and decibels that controllers move in those units. SFZ instruments are made of these.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tutti::banks {

/// What a region listens to. 0 to 127 are the MIDI controllers, and up to Alternate the numbers are SFZ's.
enum class Control : std::uint8_t {
    /// -8192 to 8191. The others run from 0 to 127, up to Alternate.
    Bend = 128,
    ChannelPressure,
    KeyPressure,
    Velocity,
    ReleaseVelocity,
    Key,
    Gate,
    Random,
    BipolarRandom,
    Alternate,
    // These only choose regions.
    /// From 0 to below 1, the same for all regions of a note.
    Chance,
    /// In beats a minute.
    Tempo,
    /// Within its port, from 1.
    Channel,
    Program,
};

/// From `low` to below `beyond`.
struct ControlRange {
    Control control = Control::Velocity;
    float low = -std::numeric_limits<float>::infinity();
    float beyond = std::numeric_limits<float>::infinity();

    bool contains(float value) const noexcept { return low <= value && value < beyond; }
};

/// The places of a region's values. An envelope, an LFO and a band each take several, as their own enums say.
namespace target {
/// Seconds, but for the start and the sustain in percent, and the depth in cents.
enum Envelope { kDelay, kStart, kAttack, kHold, kDecay, kSustain, kRelease, kDepth, kEnvelopeSize };
/// Seconds, seconds, hertz, and cents or decibels.
enum Lfo { kLfoDelay, kLfoFade, kLfoHertz, kLfoDepth, kLfoSize };
/// Hertz, octaves and decibels.
enum Band { kBandHertz, kBandWidth, kBandGain, kBandSize };

/// In seconds, frames, cents and decibels.
inline constexpr int kWait = 0, kOffset = 1, kTune = 2, kVolume = 3;
/// In percent. Routes multiply the amplitude, where they add to all others.
inline constexpr int kAmplitude = 4, kPan = 5, kWidth = 6, kPosition = 7, kVelocityTracking = 8, kReverb = 9,
                     kChorus = 10;
/// In cents above key 0, and in decibels.
inline constexpr int kCutoff = 11, kResonance = 12;
inline constexpr int kVolumeEnvelope = 13, kCutoffEnvelope = kVolumeEnvelope + kEnvelopeSize,
                     kPitchEnvelope = kCutoffEnvelope + kEnvelopeSize;
inline constexpr int kVolumeLfo = kPitchEnvelope + kEnvelopeSize, kCutoffLfo = kVolumeLfo + kLfoSize,
                     kPitchLfo = kCutoffLfo + kLfoSize;
inline constexpr int kEqualizer = kPitchLfo + kLfoSize, kBands = 3;
inline constexpr int kCount = kEqualizer + kBands * kBandSize;
}  // namespace target

using TargetValues = std::array<float, target::kCount>;
/// A value for each position of a control.
using ControlCurve = std::array<float, 128>;

struct Route {
    Control control = Control::Velocity;
    std::uint8_t target = 0;
    /// Among the preset's. Without one the control counts from 0 to 1, or from -1 if it is bipolar.
    std::optional<std::uint8_t> curve;
    float amount = 0;
    /// If not 0, what it adds is a multiple of this.
    float step = 0;
};

/// A gain that is 0 at one position of a control and 1 at another.
struct Crossfade {
    Control control = Control::Velocity;
    bool rises = true;
    /// At constant power, and not at constant sum.
    bool power = true;
    float low = 0;
    float high = 0;
};

struct PresetDetail {
    /// Where each controller stands until it is sent.
    std::array<float, 128> controllers{};
    std::map<int, std::string> controllerLabels;
    /// The keys that switch, and the one that counts until any has been played.
    std::bitset<128> switchKeys;
    std::optional<std::uint8_t> firstSwitch;
    std::map<int, std::string> switchLabels;
    /// The programs of its bank that it answers to, besides its own.
    std::bitset<128> programs;
    /// By their numbers, up to the highest that is defined. The last is a straight one, and stands for all
    /// above.
    std::vector<ControlCurve> curves;
    const ControlCurve& curve(std::size_t number) const noexcept {
        return curves[std::min(number, curves.size() - 1)];
    }

    // What any of its regions does.
    std::bitset<128> usedControllers;
    bool usesTempo = false;
    bool hasReleases = false;
    /// The places of the regions that controllers start.
    std::vector<std::uint32_t> controllerRegions;
};

/// When a region starts, given that its key and its velocity fit.
struct Conditions {
    enum class Trigger : std::uint8_t {
        Attack,
        /// With no other key down, and with one.
        First,
        Legato,
        /// When the key and the pedals let go, and when the key alone does.
        Release,
        KeyRelease,
    };

    bool isRelease() const noexcept { return trigger >= Trigger::Release; }

    Trigger trigger = Trigger::Attack;
    /// Whether a release plays although the note has died away.
    bool afterSilence = false;
    /// Whether the velocity of the note before counts in place of its own.
    bool previousVelocity = false;
    /// All must hold.
    std::vector<ControlRange> ranges;
    /// A controller that arrives within one of these starts it too.
    std::vector<ControlRange> starters;
    /// It plays on one of each `turns` notes, counted from 1.
    int turns = 1;
    int turn = 1;
    /// The lowest and the highest key that may have been the last switch.
    std::optional<std::array<int, 2>> lastSwitch;
    std::optional<int> keyDown;
    std::optional<int> keyUp;
    std::optional<int> previousKey;
};

/// What ends a region's voice.
struct Endings {
    /// A voice of that group ends it.
    std::int64_t group = 0;
    std::optional<std::int64_t> endedBy;
    /// How many voices of the same scope, and how many notes of one key and group, may sound. 0 is any
    /// number.
    int polyphony = 0;
    int notePolyphony = 0;
    /// With a group of 0, regions that share the polyphony have the same.
    std::uint32_t scope = 0;
    /// Whether a note spares those that were struck harder.
    bool sparesLouder = true;
    /// How it fades for any of the above: as it would be released if there is no time, and as FadeVoice
    /// describes.
    std::optional<float> seconds = 0.006F;
    float steepness = 0;
    /// Whether it ignores its note-off, and whether each pedal holds it.
    bool oneShot = false;
    bool sustain = true;
    bool sostenuto = true;

    bool canBeDisplaced() const noexcept { return endedBy || polyphony > 0 || notePolyphony > 0; }
};

struct RegionDetail {
    enum class Filter : std::uint8_t { None, LowPass, HighPass, BandPass, BandReject, LowPass1, HighPass1 };
    enum class Looping : std::uint8_t { None, Continuous, UntilRelease };

    const PresetDetail* preset = nullptr;
    /// Its place in the file, from which its random values come.
    std::uint32_t number = 0;
    Conditions conditions;
    Endings endings;

    // In frames, ends exclusive. They may lie past the sample's end.
    std::int32_t end = std::numeric_limits<std::int32_t>::max();
    std::int32_t loopStart = 0;
    std::int32_t loopEnd = std::numeric_limits<std::int32_t>::max();
    Looping looping = Looping::None;
    /// How often it goes back in the loop. 0 is for ever.
    std::int32_t repeats = 0;
    /// If not 0, it waits for the next multiple of so many beats, and then for the offset.
    float syncBeats = 0;
    float syncOffset = 0;

    float rootKey = 60;
    float centsPerKey = 100;
    /// In cents at either end of the wheel, in place of the channel's range, and in steps.
    std::optional<std::array<float, 2>> bend;
    float bendStep = 1;
    /// For a release: decibels less for each second that the note was held.
    float releaseDecay = 0;
    /// The gain for each velocity. Null is its square.
    const ControlCurve* velocityCurve = nullptr;
    Filter filter = Filter::None;
    /// Whether controllers move the envelopes of a note that sounds.
    bool dynamicEnvelopes = false;

    TargetValues values{};
    std::vector<Route> routes;
    std::vector<Crossfade> crossfades;
    /// The values that are not 0, or that a route may move.
    std::bitset<target::kCount> used;
};

}  // namespace tutti::banks
