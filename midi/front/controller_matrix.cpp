#include "midi/front/controller_matrix.h"

#include <utility>

#include "midi/event.h"

namespace tutti::midi {
namespace {

using banks::Gen;

struct MatrixTarget {
    Gen gen;
    /// In the generator's unit for each step, with the source at its top. 0 for those that are not linear.
    float step;
    /// Whether 64 does nothing, and not 0.
    bool centred = false;
};

/// In the order of Part::Target. The vibrato LFO reaches only the pitch, so the other does the rest for both.
constexpr MatrixTarget kMatrixTargets[] = {
    {Gen::FineTune, 100, true},          {Gen::Cutoff, 150, true},
    {Gen::Attenuation, 0, true},         {Gen::VibLfoFrequency, 0, true},
    {Gen::VibLfoToPitch, 600.0F / 127},  {Gen::ModLfoToCutoff, 2400.0F / 127},
    {Gen::ModLfoToVolume, 120.0F / 127}, {Gen::ModLfoFrequency, 0, true},
    {Gen::ModLfoToPitch, 600.0F / 127},  {Gen::ModLfoToCutoff, 2400.0F / 127},
    {Gen::ModLfoToVolume, 120.0F / 127},
};

}  // namespace

void setMatrix(Channel& channel, Part::Source source, Part::Target target, int value) noexcept {
    int steps = value - (kMatrixTargets[target].centred ? cc::kCentre : 0);
    if (source == Part::kBend && target == Part::kPitch) {
        channel.setBendRange(static_cast<Cents>(100 * steps));
        steps = std::min(steps, 0);  // the range has no sign
    } else if (source == Part::kWheel && target == Part::kLfo1Pitch) {
        // Its default of 10 is the usual 50 cents, which the range calls 64.
        channel.registered[kModulationRange] = static_cast<std::uint16_t>(std::exchange(steps, 0) * 64 / 10);
    }
    channel.matrix[int{source} * Part::kTargetCount + target] = static_cast<std::int8_t>(steps);
}

void clearMatrix(Channel& channel, Part::Source source) noexcept {
    std::fill_n(&channel.matrix[int{source} * Part::kTargetCount], Part::kTargetCount, 0);
}

void applyMatrix(const Channel& channel, const NoteInputs& note, GeneratorValues& values) noexcept {
    const Expression expression = note.expressionOn(channel);
    const std::array<float, Part::kSourceCount> sources{
        channel.controllers[cc::kModulation] / 127,
        sourceOutput({.bipolar = true}, expression.bend, kHighestBend),
        expression.pressure / 127,
        note.keyPressure / 127,
        channel.controllers[channel.values[Part::kFirstSource]] / 127,
        channel.controllers[channel.values[Part::kSecondSource]] / 127};
    for (int target = 0; target < Part::kTargetCount; ++target) {
        const auto [gen, step, centred] = kMatrixTargets[target];
        float steps = 0;
        for (int source = 0; source < Part::kSourceCount; ++source) {
            steps += (centred ? sources[source] : std::abs(sources[source])) *
                     static_cast<float>(channel.matrix[source * Part::kTargetCount + target]);
        }
        if (steps == 0 || step != 0) {
            values[gen] += steps * step;
        } else if (gen == Gen::Attenuation) {
            values[gen] += attenuationOf(1 + steps / 64);
        } else {  // a rate, by up to 10 Hz
            const float hertz =
                kZeroCentsHertz * std::exp2(std::min(values[gen], 4500.0F) / 1200) + steps * 10 / 64;
            values[gen] = 1200 * std::log2(std::max(hertz, 0.01F) / kZeroCentsHertz);
        }
    }
}

}  // namespace tutti::midi
