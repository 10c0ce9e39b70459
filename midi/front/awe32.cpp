#include "midi/front/awe32.h"

namespace tutti::midi {
namespace {

using banks::Gen;

enum class AweUnit { Own, Milliseconds, Hertz };

/// What its value from 8192 means: `first + step * value`.
struct AweParameter {
    banks::Gen gen;
    float step;
    AweUnit unit = AweUnit::Own;
    int lowest = 0;
    int highest = 8191;
    float first = 0;
};

using enum AweUnit;

/// By their numbers, with the units of Creative's guide.
constexpr AweParameter kAweParameters[] = {
    {Gen::ModLfoDelay, 4, Milliseconds},
    {Gen::ModLfoFrequency, 0.084F, Hertz, 0, 127},
    {Gen::VibLfoDelay, 4, Milliseconds},
    {Gen::VibLfoFrequency, 0.084F, Hertz, 0, 127},
    {Gen::ModEnvDelay, 4, Milliseconds},
    {Gen::ModEnvAttack, 1, Milliseconds},
    {Gen::ModEnvHold, 1, Milliseconds},
    {Gen::ModEnvDecay, 4, Milliseconds},
    {Gen::ModEnvSustain, 1000.0F / 127, Own, 0, 127},
    {Gen::ModEnvRelease, 4, Milliseconds},
    {Gen::VolEnvDelay, 4, Milliseconds},
    {Gen::VolEnvAttack, 1, Milliseconds},
    {Gen::VolEnvHold, 1, Milliseconds},
    {Gen::VolEnvDecay, 4, Milliseconds},
    {Gen::VolEnvSustain, 7.5F, Own, 0, 127},
    {Gen::VolEnvRelease, 4, Milliseconds},
    {Gen::FineTune, 1, Own, -8192},
    {Gen::ModLfoToPitch, 9.375F, Own, -127, 127},
    {Gen::VibLfoToPitch, 9.375F, Own, -127, 127},
    {Gen::ModEnvToPitch, 9.375F, Own, -127, 127},
    {Gen::ModLfoToVolume, 1.875F, Own, 0, 127},
    {Gen::Cutoff, 62, Hertz, 0, 127, 100},
    {Gen::Resonance, 240.0F / 127, Own, 0, 127},
    {Gen::ModLfoToCutoff, 56.25F, Own, -64, 63},
    {Gen::ModEnvToCutoff, 56.25F, Own, -127, 127},
    {Gen::ChorusSend, 1000.0F / 255, Own, 0, 255},
    {Gen::ReverbSend, 1000.0F / 255, Own, 0, 255},
};
static_assert(std::size(kAweParameters) == Part::kAweValues);

}  // namespace

void applyAwe32(const Part& part, const banks::Region& region, GeneratorValues& values) noexcept {
    if (part.awe == decltype(part.awe){}) {
        return;
    }
    for (int number = 0; number < Part::kAweValues; ++number) {
        if (part.awe[number] == 0) {
            continue;
        }
        const AweParameter& row = kAweParameters[number];
        float value =
            row.first + row.step * static_cast<float>(std::clamp(part.awe[number] - 1 - cc::kWideCentre,
                                                                 row.lowest, row.highest));
        if (row.unit != Own) {
            value = 1200 * std::log2(std::max(value, 0.001F) / (row.unit == Hertz ? kZeroCentsHertz : 1000));
        }
        // The pitch adds, since the region's own tuning keeps it in tune.
        values[row.gen] += value - static_cast<float>(row.gen == Gen::FineTune ? 0 : region.value(row.gen));
    }
}

}  // namespace tutti::midi
