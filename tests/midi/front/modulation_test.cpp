// Modulators against the formulas of SoundFont 2.04, sections 8.2 and 9.5.
#include "midi/front/modulation.h"

#include <algorithm>
#include <cmath>

#include "tests/midi/front/rig.h"
#include "tests/support/property.h"

namespace tutti::test {
namespace {

using banks::Curve;
using banks::Input;

double definedCurve(Curve curve, double x) {
    const auto concave = [](double y) { return y >= 1 ? 1 : std::min(1.0, -40.0 / 96 * std::log10(1 - y)); };
    switch (curve) {
    case Curve::Concave:
        return concave(x);
    case Curve::Convex:
        return 1 - concave(1 - x);
    case Curve::Switch:
        return x >= 0.5 ? 1 : 0;
    default:
        return x;
    }
}

/// For an input of 0 to 127.
double definedOutput(const banks::Source& source, int value) {
    if (!source.bipolar) {
        return definedCurve(source.curve, (source.reversed ? 127 - value : value) / 127.0);
    }
    const double distance = value < 64 ? (64 - value) / 64.0 : (value - 64) / 63.0;
    const double size = source.curve == Curve::Switch ? 1 : definedCurve(source.curve, distance);
    return (value < 64 ? -size : size) * (source.reversed ? -1 : 1);
}

banks::Source anyShapeOn(Input input) {
    return {input, static_cast<Curve>(anyBelow(4)), anyBelow(2) == 1, anyBelow(2) == 1};
}

/// A channel and a note with all their 7-bit inputs drawn at random.
struct AnyInputs {
    AnyInputs() : note{anyBelow(128), static_cast<float>(anyBelow(128)), static_cast<float>(anyBelow(128))} {
        channel.pressure = anyBelow(128);
        channel.controllers[20] = anyBelow(128);
        channel.controllers[119] = anyBelow(128);
    }

    /// One of the sources, and what it should put out.
    std::pair<banks::Source, double> anySource() const {
        const std::array<std::pair<Input, int>, 7> inputs{{{Input::None, 0},
                                                           {Input::Key, note.key},
                                                           {Input::Velocity, note.velocity},
                                                           {Input::KeyPressure, note.keyPressure},
                                                           {Input::ChannelPressure, channel.pressure},
                                                           {Input{20}, channel.controllers[20]},
                                                           {Input{119}, channel.controllers[119]}}};
        const auto [input, value] = inputs[anyBelow(inputs.size())];
        const banks::Source source = anyShapeOn(input);
        return {source, input == Input::None ? 1 : definedOutput(source, value)};
    }

    midi::GeneratorValues through(const std::vector<banks::Modulator>& modulators) const {
        midi::GeneratorValues values;
        midi::modulate(modulators, channel, note, values);
        return values;
    }

    midi::Channel channel;
    midi::NoteInputs note;
};

/// Between its 128 points a curve is a straight line, and bipolar inputs fall between them.
constexpr double kCurveTolerance = 0.002;

}  // namespace

TEST_CASE("every curve, polarity and direction follows its formula") {
    for (int shape = 0; shape < 16; ++shape) {
        const banks::Source source{Input{20}, static_cast<Curve>(shape & 3), (shape & 4) != 0,
                                   (shape & 8) != 0};
        double worst = 0;
        for (int value = 0; value < 128; ++value) {
            worst = std::max(worst,
                             std::abs(midi::sourceOutput(source, value, 127) - definedOutput(source, value)));
        }
        CAPTURE(shape);
        CHECK(worst < (source.bipolar ? kCurveTolerance : 1e-5));
    }
}

TEST_CASE("a 14-bit source is monotonic and reaches both ends") {
    checkSeeded(300, [] {
        const banks::Source source = anyShapeOn(Input::PitchWheel);
        const auto at = [&](int value) {
            return midi::sourceOutput(source, source.reversed ? 16383 - value : value, 16383);
        };
        const int low = anyBelow(16383);
        RC_ASSERT(at(low) <= at(low + 1 + anyBelow(16383 - low)));
        RC_ASSERT(at(0) == (source.bipolar ? -1.0F : 0.0F));
        RC_ASSERT(at(16383) == 1.0F);
    });
}

TEST_CASE("each destination gets the sum of amount times source times amount source, transformed") {
    checkSeeded(500, [] {
        const AnyInputs inputs;
        std::vector<banks::Modulator> modulators(anyBelow(8));
        banks::PerGenerator<double> expected;
        banks::PerGenerator<double> tolerance;
        for (banks::Modulator& modulator : modulators) {
            const auto [source, first] = inputs.anySource();
            const auto [amountSource, second] = inputs.anySource();
            modulator = {.source = source,
                         .amountSource = amountSource,
                         .amount = static_cast<std::int16_t>(anyBelow(65536) - 32768),
                         .destination = static_cast<Gen>(5 + anyBelow(4)),
                         .absolute = anyBelow(2) == 1};
            const double product = modulator.amount * first * second;
            expected[modulator.destination] += modulator.absolute ? std::abs(product) : product;
            tolerance[modulator.destination] += 2 * kCurveTolerance * std::abs(modulator.amount);
        }
        const midi::GeneratorValues values = inputs.through(modulators);
        for (std::size_t gen = 0; gen < banks::kGeneratorCount; ++gen) {
            RC_ASSERT(std::abs(values.values[gen] - expected.values[gen]) <= tolerance.values[gen]);
        }
    });
}

TEST_CASE("a linked modulator reads the sum of its feeders, which reach no generator themselves") {
    checkSeeded(300, [] {
        const AnyInputs inputs;
        const auto feeders = static_cast<std::int16_t>(1 + anyBelow(3));
        std::vector<banks::Modulator> modulators;
        double sum = 0;
        for (int i = 0; i < feeders; ++i) {
            const auto [source, output] = inputs.anySource();
            modulators.push_back({.source = source,
                                  .amount = static_cast<std::int16_t>(anyBelow(32768)),
                                  .linkTarget = feeders,
                                  .destination = Gen::Pan});
            sum += modulators.back().amount * output;
        }
        const bool bipolar = anyBelow(2) == 1;
        modulators.push_back({.source = {.input = Input::Link, .bipolar = bipolar},
                              .amount = 1000,
                              .destination = Gen::Cutoff});
        const midi::GeneratorValues values = inputs.through(modulators);
        const double expected = 1000 * std::clamp(sum / 32767, bipolar ? -1.0 : 0.0, 1.0);
        RC_ASSERT(std::abs(values[Gen::Cutoff] - expected) <= 1000 * feeders * kCurveTolerance);
        RC_ASSERT(values[Gen::Pan] == 0.0F);
    });
}

TEST_CASE("a sounding note ends up as one struck after the same messages") {
    checkSeeded(60, [] {
        constexpr std::array kControllers{1, 7, 10, 11, 20, 21, 71, 72, 74, 77, 91, 121};
        const auto anyBits = [&] {
            const std::array inputs{Input::KeyPressure, Input::ChannelPressure,
                                    Input::PitchWheel,  Input::PitchWheelSensitivity,
                                    Input{20},          Input{21},
                                    Input{74}};
            return sourceBits(anyShapeOn(inputs[anyBelow(inputs.size())]));
        };
        std::vector<ModulatorSpec> modulators(anyBelow(5));
        for (ModulatorSpec& modulator : modulators) {
            modulator = {anyBits(), static_cast<Gen>(5 + anyBelow(7)), anyBelow(2000) - 1000, anyBits()};
        }
        FrontRig rig(oneZoneBank({}, modulators));
        rig.on();
        for (int left = anyBelow(30); left > 0; --left) {
            const int value = anyBelow(128);
            switch (anyBelow(6)) {
            case 0:
                rig.send(midi::Kind::KeyPressure, 69, value);
                break;
            case 1:
                rig.send(midi::Kind::ChannelPressure, 0, value);
                break;
            case 2:
                rig.bend(128 * value - 8192);
                break;
            case 3:
                rig.rpn(anyBelow(6), value);
                break;
            default:
                rig.cc(kControllers[anyBelow(kControllers.size())], value);
            }
        }
        const VoiceParams followed = rig.last().params;
        RC_ASSERT(rig.strike() == followed);
    });
}

}  // namespace tutti::test
