// Evaluates modulators (SoundFont 2.04, sections 8.2 and 9.5).
#pragma once

#include <span>

#include "banks/modulator.h"
#include "midi/front/channel.h"

namespace tutti::midi {

using GeneratorValues = banks::PerGenerator<float>;

/// The sum of linked outputs that a modulator reads as its full input.
inline constexpr float kLinkFullScale = 32767;

/// What modulators read of a note.
struct NoteInputs {
    int key = 0;
    float velocity = 0;
    float keyPressure = 0;
    /// The default modulator from velocity to attenuation listens to the breath controller instead.
    bool breath = false;
    /// In place of the channel's.
    std::optional<Expression> expression;

    Expression expressionOn(const Channel& channel) const noexcept {
        return expression.value_or(channel.expression());
    }
};

/// The concave curve, from 0 to 1 in both directions. 960 times it is the attenuation in centibels of
/// a gain of (1 - x)^2.
float concave(float x) noexcept;

/// A source's output for an input of 0 to `highest`: 0 to 1, or -1 to 1 if it is bipolar.
float sourceOutput(const banks::Source& source, float value, int highest) noexcept;

/// Adds the outputs of `modulators` to their destinations.
void modulate(std::span<const banks::Modulator> modulators, const Channel& channel, const NoteInputs& note,
              GeneratorValues& values) noexcept;

}  // namespace tutti::midi
