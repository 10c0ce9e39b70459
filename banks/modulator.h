// The modulators of SoundFont 2.04, section 8.2, checked and decoded.
#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>

#include "banks/generators.h"

namespace tutti::banks {

/// What a modulator listens to. The values 0 to 127 are the MIDI controllers.
enum class Input : std::uint8_t {
    /// Always 1.
    None = 128,
    Velocity,
    Key,
    KeyPressure,
    ChannelPressure,
    PitchWheel,
    PitchWheelSensitivity,
    /// The sum of the modulators linked to this one.
    Link,
};

inline constexpr std::size_t kInputCount = 136;

/// A custom one is in no file: see CustomCurve.
enum class Curve : std::uint8_t { Linear, Concave, Convex, Switch, Custom };

struct Source {
    Input input = Input::None;
    Curve curve = Curve::Linear;
    bool bipolar = false;
    /// Runs from maximum to minimum.
    bool reversed = false;

    /// As a SoundFont writes it. Nothing if that is illegal.
    static std::optional<Source> decode(std::uint16_t bits) noexcept;
    /// The reverse, for any curve but a custom one.
    std::uint16_t encode() const noexcept;

    bool operator==(const Source&) const = default;
};

/// A program's own shape for the sources of one modulator. It stands in for polarity and direction too.
class CustomCurve {
public:
    virtual ~CustomCurve() = default;
    /// -1 to 1, for an input of 0 to `highest`.
    virtual float at(float value, int highest, bool isAmountSource) const noexcept = 0;
};

struct Modulator {
    Source source;
    Source amountSource;
    std::int16_t amount = 0;
    /// The modulator that this one feeds, as an index into the same list and always a later one; or
    /// -1 if it adds to `destination`.
    std::int16_t linkTarget = -1;
    Gen destination = Gen::Attenuation;
    /// The transform: the output's absolute value.
    bool absolute = false;
    /// A default that the bank has not replaced.
    bool isDefault = false;
    /// One of the bank's own defaults, which no zone has replaced.
    bool isBankDefault = false;
    const CustomCurve* custom = nullptr;

    /// Whether one of the two supersedes the other. Amounts and transforms do not count.
    bool hasRouteOf(const Modulator& other) const noexcept {
        return source == other.source && destination == other.destination &&
               amountSource == other.amountSource && linkTarget == other.linkTarget;
    }

    bool operator==(const Modulator&) const = default;
};

/// A list has at most this many modulators, defaults included.
inline constexpr std::size_t kMaxListedModulators = 256;

/// Modulators in memory that the bank owns.
struct ModulatorList {
    std::span<const Modulator> modulators;
    /// The inputs that any of them names, indexed by Input. A modulator whose amount is 0 is left out
    /// of the list but counts here, since that is how a bank turns a controller off.
    std::bitset<kInputCount> inputs;
    /// The zone's own whose amount is 0, which keep out a default that a program adds.
    std::span<const Modulator> silenced;

    void listenTo(const Modulator& modulator) noexcept {
        inputs.set(static_cast<std::size_t>(modulator.source.input));
        inputs.set(static_cast<std::size_t>(modulator.amountSource.input));
    }
};

}  // namespace tutti::banks
