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

Cents coarseTuningOf(const Channel& channel) {
    return static_cast<Cents>(100 * ((channel.registered[kCoarseTuning] >> 7) - cc::kCentre));
}

Cents pitchIn(const Tuning* table, int key) {
    return table != nullptr ? table->pitches[key] : static_cast<Cents>(100 * key);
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

Cents Channel::coarseTransposition() const noexcept {
    return playsDrums() ? 0 : coarseTuningOf(*this) + keyShift + masterCoarseTuning;
}

Cents Channel::transposition() const noexcept {
    const Cents fine = static_cast<float>(registered[kFineTuning] - cc::kWideCentre) * 100 / cc::kWideCentre;
    const Cents coarse = coarseTuningOf(*this);
    if (playsDrums()) {
        return values[kGm2] != 0 ? 0 : fine + coarse;
    }
    return fine + coarse + (keyShift + masterFineTuning + masterCoarseTuning);
}

int Channel::regionKeyOf(int key) const noexcept {
    const Tuning* table = playsDrums() ? nullptr : tuning.find();
    const Cents pitch = pitchIn(table, key) + coarseTransposition();
    return static_cast<int>(std::clamp(pitch / 100 + 0.5F, 0.0F, 127.0F));
}

Cents Channel::pitchOf(int key) const noexcept {
    const Tuning* table = playedTuning();
    const Cents pitch = pitchIn(table, key) + scaleTuning[key % 12];
    const int tenths = 16 * (values[kDetuneHigh] & 15) + (values[kDetuneLow] & 15) - 128;
    if (tenths == 0) {
        return pitch;
    }
    const float hertz = 440 * std::exp2((pitch - 6900) / 1200);
    return pitch + 1200 * std::log2(std::clamp(1 + static_cast<float>(tenths) / 10 / hertz, 0.5F, 2.0F));
}

void Channel::forgetKeys() noexcept {
    keys.clear();
    strikes = {};
    history.down.reset();
    history.unreleased.reset();
}

double Channel::portamentoSeconds(PortamentoTime mode) const noexcept {
    const int msb = whole(cc::kPortamentoTime);
    if (mode == PortamentoTime::Auto ? portamentoLsbReceived : mode == PortamentoTime::Linear) {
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
            sent[number] = false;
        }
    }
    keyPressure = {};
    pressure = 0;
    bend = cc::kWideCentre;
    dataEntry = {};
    generatorOffsets = {};
    awe = {};
    halfPedal = 0;
    glideSource.reset();
}

}  // namespace tutti::midi
