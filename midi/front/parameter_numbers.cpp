#include "midi/front/parameter_numbers.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "midi/front/generator_ranges.h"

namespace tutti::midi {
namespace {

constexpr int kPartNrpn = 0x01;
constexpr int kSoundFontNrpn = 120;
constexpr int kAwe32Nrpn = 127;

float nrpnStepOf(int generator) {
    return generator >= 0 && std::cmp_less(generator, banks::kGeneratorCount)
               ? kGeneratorRanges.nrpnStep.values[generator]
               : 0;
}

void select(Channel& channel, int number, int value) {
    DataEntry& entry = channel.dataEntry;
    entry.registered = number >= cc::kRpnLsb;
    entry.msbReceived = false;
    channel.controllers[cc::kDataLsb] = 0;
    if (number != cc::kNrpnLsb) {
        entry.generatorBase = 0;
    } else if (value < 100) {
        entry.generator = std::exchange(entry.generatorBase, 0) + value;
    } else {
        // 100 to 102 add hundreds and more, and there are no generators that high.
        entry.generator = entry.generatorBase = 100;
    }
}

ParameterEffect enterRegistered(Channel& channel, int number, int value, const Tunings& tunings) {
    const int rpn = channel.whole(cc::kRpnLsb);
    if (channel.controllers[cc::kRpnMsb] != 0 || rpn >= kRpnCount) {
        return ParameterEffect::None;
    }
    int data = channel.registered[rpn];
    if (number == cc::kDataMsb) {
        // An LSB counts if it was sent ahead of the first MSB, and otherwise starts from 0.
        data = value << 7 | (channel.dataEntry.msbReceived ? 0 : channel.whole(cc::kDataLsb));
    } else if (number == cc::kDataLsb) {
        data = (data & ~127) | value;
    } else {
        const bool msbOnly = rpn == kCoarseTuning || rpn == kTuningProgram || rpn == kTuningBank;
        const int step = (number == cc::kDataIncrement ? 1 : -1) * (msbOnly ? 128 : 1);
        if (rpn == kBendRange) {  // its LSB carries at 100
            channel.setBendRange(channel.bendRange() + static_cast<Cents>(step));
            return ParameterEffect::Sound;
        }
        data = std::clamp(data + step, 0, 16383);
    }
    channel.registered[rpn] = data;
    if (rpn == kTuningProgram) {
        channel.tuning = {&tunings, channel.registered[kTuningBank] >> 7, data >> 7};
        return ParameterEffect::Tuning;
    }
    return ParameterEffect::Sound;
}

/// GS and XG have parameters for what GM2 later gave controllers.
std::optional<int> soundControllerFor(int partNrpn) {
    switch (partNrpn) {
    case 0x08:
        return cc::kVibratoRate;
    case 0x09:
        return cc::kVibratoDepth;
    case 0x0A:
        return cc::kVibratoDelay;
    case 0x20:
        return cc::kBrightness;
    case 0x21:
        return cc::kResonance;
    case 0x63:
        return cc::kAttackTime;
    case 0x64:
        return cc::kDecayTime;
    case 0x66:
        return cc::kReleaseTime;
    default:
        return std::nullopt;
    }
}

/// The drum NRPNs, by their MSB from kFirstDrumNrpn.
constexpr int kFirstDrumNrpn = 0x14;
constexpr std::optional<Part::DrumValue> kDrumNrpns[] = {
    Part::kDrumCutoff,    Part::kDrumResonance, Part::kDrumAttack, Part::kDrumDecay,
    Part::kDrumSemitones, Part::kDrumCents,     Part::kDrumLevel,  {},
    Part::kDrumPan,       Part::kDrumReverb,    Part::kDrumChorus, Part::kDrumDelay};

bool editDrum(Part& part, int key, int nrpnMsb, int value) {
    const auto index = static_cast<std::size_t>(nrpnMsb - kFirstDrumNrpn);
    if (index >= std::size(kDrumNrpns) || !kDrumNrpns[index]) {
        return false;
    }
    part.setDrum(key, *kDrumNrpns[index], value);
    return true;
}

bool enterNonRegistered(Channel& channel, int number, int value) {
    const int msb = channel.whole(cc::kNrpnMsb);
    const int lsb = channel.whole(cc::kNrpnLsb);
    if (msb == kSoundFontNrpn && (number == cc::kDataMsb || channel.dataEntry.msbReceived)) {
        const int data = 128 * channel.whole(cc::kDataMsb) + channel.whole(cc::kDataLsb);
        const int generator = channel.dataEntry.generator;
        return setGeneratorOffset(channel, generator,
                                  static_cast<float>(data - cc::kWideCentre) * nrpnStepOf(generator));
    }
    if (msb == kAwe32Nrpn && lsb < Part::kAweValues && number == cc::kDataLsb) {
        // The card acts on the LSB, and songs leave out an MSB of 64.
        const int high = channel.dataEntry.msbReceived ? channel.whole(cc::kDataMsb) : cc::kCentre;
        channel.awe[lsb] = static_cast<std::uint16_t>(1 + 128 * high + value);
        return true;
    }
    if (number != cc::kDataMsb) {
        return false;
    }
    if (msb != kPartNrpn) {
        return channel.playsDrums() && editDrum(channel, lsb, msb, value);
    }
    const std::optional<int> controller = soundControllerFor(lsb);
    if (controller) {
        channel.controllers[*controller] = static_cast<float>(value);
    }
    return controller.has_value();
}

}  // namespace

bool isParameterController(int number) noexcept {
    return number == cc::kDataMsb || number == cc::kDataLsb ||
           (number >= cc::kDataIncrement && number <= cc::kRpnMsb);
}

bool actsOnce(int controller) noexcept {
    return controller >= cc::kAllSoundOff || isParameterController(controller) ||
           controller == cc::kPortamentoControl || controller == cc::kVelocityPrefix;
}

ParameterEffect receiveParameterController(Channel& channel, int number, int value,
                                           const Tunings& tunings) noexcept {
    channel.controllers[number] = static_cast<float>(value);
    if (number >= cc::kNrpnLsb) {
        select(channel, number, value);
        return ParameterEffect::None;
    }
    ParameterEffect effect = ParameterEffect::None;
    if (channel.dataEntry.registered) {
        effect = enterRegistered(channel, number, value, tunings);
    } else if (enterNonRegistered(channel, number, value)) {
        effect = ParameterEffect::Sound;
    }
    channel.dataEntry.msbReceived |= number == cc::kDataMsb;
    return effect;
}

bool setGeneratorOffset(Channel& channel, int generator, float offset) noexcept {
    if (nrpnStepOf(generator) == 0 || !std::isfinite(offset)) {
        return false;
    }
    channel.generatorOffsets.values[generator] = offset;
    return true;
}

}  // namespace tutti::midi
