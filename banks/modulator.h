// The modulators of SoundFont 2.04, section 8.2, checked and decoded.
#pragma once

#include <bitset>
#include <cstdint>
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

enum class Curve : std::uint8_t { Linear, Concave, Convex, Switch };

struct Source {
    Input input = Input::None;
    Curve curve = Curve::Linear;
    bool bipolar = false;
    /// Runs from maximum to minimum.
    bool reversed = false;

    bool operator==(const Source&) const = default;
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
};

}  // namespace tutti::banks
