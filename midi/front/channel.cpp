#include "midi/front/channel.h"

#include <algorithm>
#include <cmath>

namespace tutti::midi {
namespace {

constexpr int kNullParameter = 127;

constexpr std::array<float, 128> kFirstControllers = [] {
    std::array<float, 128> values{};
    values[cc::kVolume] = 100;
    values[cc::kExpression] = values[cc::kExpressionLsb] = 127;
    values[cc::kBalance] = values[cc::kPan] = cc::kCentre;
    for (int number = cc::kFirstSoundController; number <= cc::kLastSoundController; ++number) {
        values[number] = cc::kCentre;
    }
    for (int number = cc::kNrpnLsb; number <= cc::kRpnMsb; ++number) {
        values[number] = kNullParameter;
    }
    return values;
}();

/// What belongs to the mix or to the program rather than to the performance (RP-015).
bool survivesReset(int number) {
    constexpr int kLsbOffset = 32;
    if (number < 2 * kLsbOffset) {
        const int msb = number % kLsbOffset;
        return msb == cc::kBankMsb || msb == cc::kPortamentoTime || msb == cc::kVolume ||
               msb == cc::kBalance || msb == cc::kPan;
    }
    return (number >= cc::kFirstSoundController && number <= cc::kLastSoundController) ||
           (number >= cc::kFirstEffectDepth && number <= cc::kLastEffectDepth);
}

}  // namespace

Channel::Channel() noexcept : controllers(kFirstControllers) {}

Cents Channel::bendRange() const noexcept {
    return static_cast<Cents>(100 * (registered[kBendRange] >> 7) + (registered[kBendRange] & 127));
}

void Channel::setBendRange(Cents range) noexcept {
    const auto cents = static_cast<int>(std::lround(std::clamp(range, 0.0F, 12700.0F)));
    registered[kBendRange] = (cents / 100) << 7 | cents % 100;
}

float Channel::modulationScale() const noexcept {
    return static_cast<float>(registered[kModulationRange]) / 64;
}

Cents Channel::transposition() const noexcept {
    const Cents fine = static_cast<float>(registered[kFineTuning] - cc::kWideCentre) * 100 / cc::kWideCentre;
    const auto coarse = static_cast<Cents>(100 * ((registered[kCoarseTuning] >> 7) - cc::kCentre));
    return fine + coarse + (playsDrums() ? 0 : keyShift + masterFineTuning + masterCoarseTuning);
}

Cents Channel::pitchOf(int key) const noexcept {
    const Tuning* table = tuning.find();
    return (table != nullptr ? table->pitches[key] : static_cast<Cents>(100 * key)) + scaleTuning[key % 12];
}

double Channel::portamentoSeconds() const noexcept {
    const int msb = whole(cc::kPortamentoTime);
    if (portamentoLsbReceived) {
        return (128 * msb + whole(cc::kPortamentoTimeLsb)) / 1000.0;
    }
    // Whoever turns portamento on and sets no time expects to hear it.
    constexpr double kUnsetSeconds = 0.1;
    constexpr double kCurveSeconds = 0.04;
    constexpr double kStepsPerDoubling = 14;
    return portamentoMsbReceived ? kCurveSeconds * (std::exp2(msb / kStepsPerDoubling) - 1) : kUnsetSeconds;
}

void Channel::resetControllers() noexcept {
    for (int number = 0; number < cc::kAllSoundOff; ++number) {
        if (!survivesReset(number)) {
            controllers[number] = kFirstControllers[number];
        }
    }
    keyPressure = {};
    pressure = 0;
    bend = cc::kWideCentre;
    dataEntry = {};
    generatorOffsets = {};
    glideSource.reset();
}

}  // namespace tutti::midi
