#include "midi/front/modulation.h"

#include <algorithm>
#include <cmath>

#include "midi/event.h"

namespace tutti::midi {
namespace {

using banks::Curve;
using banks::Gen;
using banks::Input;

/// The pitch wheel's sensitivity is an input of 0 to 127 semitones, read here in cents.
constexpr int kWidestBend = 12700;

/// A point for each 7-bit value, and one more so that the last can be interpolated.
const std::array<float, kHighestValue + 2> kConcave = [] {
    std::array<float, kHighestValue + 2> table{};
    table.fill(1);
    for (int step = 0; step < kHighestValue; ++step) {
        table[step] =
            static_cast<float>(40.0 / 96 * std::log10(double{kHighestValue} / (kHighestValue - step)));
    }
    return table;
}();

float curved(Curve curve, float x) {
    switch (curve) {
    case Curve::Concave:
        return concave(x);
    case Curve::Convex:
        return 1 - concave(1 - x);
    case Curve::Switch:
        return x >= 0.5F ? 1 : 0;
    default:
        return x;
    }
}

/// `position` runs from 0 to 1, or from -1 to 1 for a bipolar source.
float shaped(const banks::Source& source, float position) {
    if (!source.bipolar) {
        return curved(source.curve, source.reversed ? 1 - position : position);
    }
    const float size = source.curve == Curve::Switch ? 1 : curved(source.curve, std::abs(position));
    return (position < 0) != source.reversed ? -size : size;
}

/// The value of an input, and the highest that it can have.
std::pair<float, int> positionOf(Input input, const Channel& channel, const NoteInputs& note) {
    switch (input) {
    case Input::Velocity:
        return {note.velocity, kHighestValue};
    case Input::Key:
        return {static_cast<float>(note.key), kHighestValue};
    case Input::KeyPressure:
        return {note.keyPressure, kHighestValue};
    case Input::ChannelPressure:
        return {note.expressionOn(channel).pressure, kHighestValue};
    case Input::PitchWheel:
        return {note.expressionOn(channel).bend, kHighestBend};
    case Input::PitchWheelSensitivity:
        return {std::min<float>(channel.bendRange(), kWidestBend), kWidestBend};
    default:
        return {input == Input{cc::kBrightness} ? note.expressionOn(channel).timbre
                                                : channel.controllers[static_cast<int>(input)],
                kHighestValue};
    }
}

bool isWheelVibrato(const banks::Modulator& modulator) {
    return modulator.source.input == Input{cc::kModulation} &&
           (modulator.destination == Gen::VibLfoToPitch || modulator.destination == Gen::ModLfoToPitch);
}

}  // namespace

float concave(float x) noexcept {
    const float place = x * kHighestValue;
    const auto below = static_cast<int>(place);
    return kConcave[below] + (kConcave[below + 1] - kConcave[below]) * (place - static_cast<float>(below));
}

float sourceOutput(const banks::Source& source, float value, int highest) noexcept {
    if (!source.bipolar) {
        return shaped(source, value / static_cast<float>(highest));
    }
    // The two halves differ by a step, so that the centre is exact and both ends are reached.
    const float centre = std::ceil(static_cast<float>(highest) / 2);
    return shaped(source,
                  (value - centre) / (value < centre ? centre : static_cast<float>(highest) - centre));
}

void modulate(std::span<const banks::Modulator> modulators, const Channel& channel, const NoteInputs& note,
              GeneratorValues& values) noexcept {
    std::array<float, banks::kMaxListedModulators> linked;
    std::fill_n(linked.begin(), modulators.size(), 0.0F);
    for (std::size_t index = 0; index < modulators.size(); ++index) {
        const banks::Modulator& modulator = modulators[index];
        banks::Source source = modulator.source;
        if (note.breath && modulator.isDefault && source.input == Input::Velocity) {
            source.input = Input{cc::kBreath};
        }
        const auto read = [&](const banks::Source& from, bool isAmountSource) {
            if (from.input == Input::None) {
                return 1.0F;
            }
            if (from.input == Input::Link) {
                return shaped(from,
                              std::clamp(linked[index] / kLinkFullScale, from.bipolar ? -1.0F : 0.0F, 1.0F));
            }
            const auto [value, highest] = positionOf(from.input, channel, note);
            return from.curve == Curve::Custom ? modulator.custom->at(value, highest, isAmountSource)
                                               : sourceOutput(from, value, highest);
        };
        float output = static_cast<float>(modulator.amount) * read(source, false);
        if (modulator.amountSource.input != Input::None) {
            output *= read(modulator.amountSource, true);
        }
        if (modulator.absolute) {
            output = std::abs(output);
        }
        if (modulator.linkTarget >= 0) {
            linked[modulator.linkTarget] += output;
        } else {
            values[modulator.destination] +=
                isWheelVibrato(modulator) ? output * channel.modulationScale() : output;
        }
    }
}

}  // namespace tutti::midi
