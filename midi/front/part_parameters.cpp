#include "midi/front/part_parameters.h"

#include "midi/front/controller_matrix.h"
#include "midi/front/program_selection.h"

namespace tutti::midi {
namespace {

enum class PartAction : std::uint8_t {
    /// The target is a Part::Value, a controller, a place in the matrix or a note of the scale.
    Value,
    Controller,
    Matrix,
    Scale,
    Program,
    Rhythm,
    Poly,
    Pan,
    KeyShift,
    FineTuning,
    Receive,
};

/// Addresses from `offset` on set the targets from `target` on.
struct PartRow {
    int offset;
    PartAction action;
    int target = 0;
    int count = 1;
};

constexpr int placeOf(Part::Source source, Part::Target target = Part::kPitch) {
    return int{source} * Part::kTargetCount + target;
}

using enum PartAction;
using enum Part::Value;

/// The offset of `40 1p 19` is 0x119.
constexpr PartRow kGsParts[] = {
    {0x100, Controller, cc::kBankMsb},
    {0x101, Program},
    {0x102, Receive},
    {0x103, Value, kTakesBend, 16},
    {0x113, Poly},
    {0x114, Value, kSameKey},
    {0x115, Rhythm},
    {0x116, KeyShift},
    {0x117, Value, kDetuneHigh, 2},
    {0x119, Controller, cc::kVolume},
    {0x11A, Value, kVelocityDepth, 2},
    {0x11C, Pan},
    {0x11D, Value, kLowKey, 2},
    {0x11F, Value, kFirstSource, 2},
    {0x121, Controller, cc::kChorusDepth},
    {0x122, Controller, cc::kReverbDepth},
    {0x123, Value, kTakesBank},
    {0x12A, FineTuning, 0, 2},
    {0x12C, Controller, cc::kDelayDepth},
    {0x130, Controller, cc::kVibratoRate, 2},
    {0x132, Controller, cc::kBrightness},
    {0x133, Controller, cc::kResonance},
    {0x134, Controller, cc::kAttackTime},
    {0x135, Controller, cc::kDecayTime},
    {0x136, Controller, cc::kReleaseTime},
    {0x137, Controller, cc::kVibratoDelay},
    {0x140, Scale, 0, 12},
    {0x200, Matrix, placeOf(Part::kWheel), 11},
    {0x210, Matrix, placeOf(Part::kBend), 11},
    {0x220, Matrix, placeOf(Part::kPressure), 11},
    {0x230, Matrix, placeOf(Part::kKeyPressure), 11},
    {0x240, Matrix, placeOf(Part::kFirst), 11},
    {0x250, Matrix, placeOf(Part::kSecond), 11},
    {0x420, Value, kEqualized},
    {0x422, Value, kInserted},
};

constexpr int kXgReceiveChannel = 0x04;

/// The offset of `08 0p 0B` is 0x0B.
constexpr PartRow kXgParts[] = {
    {0x01, Controller, cc::kBankMsb},
    {0x02, Controller, cc::kBankLsb},
    {0x03, Program},
    {kXgReceiveChannel, Receive},
    {0x05, Poly},
    {0x06, Value, kSameKey},
    {0x07, Rhythm},
    {0x08, KeyShift},
    {0x09, Value, kDetuneHigh, 2},
    {0x0B, Controller, cc::kVolume},
    {0x0C, Value, kVelocityDepth, 2},
    {0x0E, Pan},
    {0x0F, Value, kLowKey, 2},
    {0x11, Value, kDryLevel},
    {0x12, Controller, cc::kChorusDepth},
    {0x13, Controller, cc::kReverbDepth},
    {0x14, Controller, cc::kDelayDepth},
    {0x15, Controller, cc::kVibratoRate, 3},
    {0x18, Controller, cc::kBrightness},
    {0x19, Controller, cc::kResonance},
    {0x1A, Controller, cc::kAttackTime},
    {0x1B, Controller, cc::kDecayTime},
    {0x1C, Controller, cc::kReleaseTime},
    {0x1D, Matrix, placeOf(Part::kWheel), 3},
    {0x20, Matrix, placeOf(Part::kWheel, Part::kLfo1Pitch), 3},
    {0x23, Matrix, placeOf(Part::kBend), 3},
    {0x26, Matrix, placeOf(Part::kBend, Part::kLfo1Pitch), 3},
    {0x30, Value, kTakesBend, 17},
    {0x41, Scale, 0, 12},
    {0x4D, Matrix, placeOf(Part::kPressure), 3},
    {0x50, Matrix, placeOf(Part::kPressure, Part::kLfo1Pitch), 3},
    {0x53, Matrix, placeOf(Part::kKeyPressure), 3},
    {0x56, Matrix, placeOf(Part::kKeyPressure, Part::kLfo1Pitch), 3},
    {0x59, Value, kFirstSource},
    {0x5A, Matrix, placeOf(Part::kFirst), 3},
    {0x5D, Matrix, placeOf(Part::kFirst, Part::kLfo1Pitch), 3},
    {0x60, Value, kSecondSource},
    {0x61, Matrix, placeOf(Part::kSecond), 3},
    {0x64, Matrix, placeOf(Part::kSecond, Part::kLfo1Pitch), 3},
    {0x67, Controller, cc::kPortamento},
    {0x68, Controller, cc::kPortamentoTime},
    {0x6D, Value, kLowVelocity, 2},
};

using enum Part::DrumValue;
using DrumRow = std::optional<Part::DrumValue>;

/// By the `x` of `41 mx rr`.
constexpr std::array<DrumRow, 16> kGsDrums{DrumRow{},    kDrumSemitones, kDrumLevel,  kDrumGroup,
                                           kDrumPan,     kDrumReverb,    kDrumChorus, kDrumTakesOff,
                                           kDrumTakesOn, kDrumDelay};
/// By the `xx` of `3n rr xx`.
constexpr std::array<DrumRow, 16> kXgDrums{kDrumSemitones, kDrumCents,    kDrumLevel,   kDrumGroup,
                                           kDrumPan,       kDrumReverb,   kDrumChorus,  kDrumDelay,
                                           DrumRow{},      kDrumTakesOff, kDrumTakesOn, kDrumCutoff,
                                           kDrumResonance, kDrumAttack,   kDrumDecay};

struct KeyControl {
    int controller;
    Part::DrumValue value;
    /// For a time, which drums keep as a rate.
    bool reversed = false;
};

/// GM2 gives two of the mode messages' numbers a meaning of their own here.
constexpr KeyControl kKeyControls[] = {
    {cc::kVolume, kDrumVolume},
    {cc::kPan, kDrumPan},
    {cc::kResonance, kDrumResonance},
    {cc::kAttackTime, kDrumAttack, true},
    {cc::kBrightness, kDrumCutoff},
    {cc::kDecayTime, kDrumDecay, true},
    {cc::kReverbDepth, kDrumReverb},
    {cc::kChorusDepth, kDrumChorus},
    {120, kDrumCents},
    {121, kDrumSemitones},
};

/// GS puts the drum part first.
int gsChannelOf(int part) {
    return part == 0 ? kDrumChannel : part <= kDrumChannel ? part - 1 : part;
}

// The first byte of an address.
constexpr int kGsPortArea = 0x00;
constexpr int kGsPartArea = 0x40;
constexpr int kGsDrumArea = 0x41;
/// Added to those two for the other block of parts.
constexpr int kGsOtherBlock = 0x10;
constexpr int kXgPartArea = 0x08;
constexpr int kXgDrumArea = 0x30;

}  // namespace

std::optional<int> PartParameters::portOf(SysEx::Family family, int port, int address) noexcept {
    const int area = address >> 16;
    const int middle = address >> 8 & 127;
    std::optional<bool> other;
    if (family == SysEx::Family::Xg) {
        if (area == kXgPartArea && middle < kAddressedParts) {
            return middle < kPortChannels ? port : port | kPortChannels;
        }
        other = area >= kXgDrumArea && area < kXgDrumArea + 4 ? std::optional(false) : std::nullopt;
    } else if (area == kGsPortArea && middle == 1 && (address & 127) < kAddressedParts) {
        return port / kAddressedParts * kAddressedParts + (address & kPortChannels);
    } else if ((area & ~kGsOtherBlock) == kGsDrumArea ||
               ((area & ~kGsOtherBlock) == kGsPartArea && middle >= 0x10)) {
        other = (area & kGsOtherBlock) != 0;
    }
    return other ? std::optional(*other ? port ^ kPortChannels : port) : std::nullopt;
}

void PartParameters::write(Frame frame, SysEx::Family family, int port, int address, int value) noexcept {
    const int area = address >> 16;
    const int middle = address >> 8 & 127;
    const int low = address & 127;
    if (family == SysEx::Family::Xg) {
        if (area == kXgPartArea) {
            writePart(frame, family, port + (middle & 15), low, value);
            if (low == kXgReceiveChannel) {
                // A module of its own on an odd port still calls its channels A1 to A16.
                const bool own = middle < kPortChannels && value < kPortChannels;
                channels_[port + (middle & 15)].values[kReceivePort] =
                    static_cast<std::uint8_t>(own ? Part::kOwn : value / kPortChannels);
            }
        } else if (low < 16 && kXgDrums[low]) {
            // The setups are common to both blocks.
            for (const int block : {port, port ^ kPortChannels}) {
                writeDrums(frame, block, area - kXgDrumArea, middle, *kXgDrums[low], value);
            }
        }
    } else if (area == kGsPortArea) {
        channels_[port + gsChannelOf(low & 15)].values[kReceivePort] = static_cast<std::uint8_t>(value);
    } else if ((area & ~kGsOtherBlock) == kGsPartArea) {
        writePart(frame, family, port + gsChannelOf(middle & 15), (middle >> 4) << 8 | low, value);
    } else if (const DrumRow row = kGsDrums[middle & 15]) {
        // GS names the key to play, and most of its drums are at 60.
        writeDrums(frame, port, middle >> 4, low, *row,
                   row == kDrumSemitones ? std::min(value + 4, 127) : value);
    }
}

void PartParameters::writeDrums(Frame frame, int port, int setup, int key, Part::DrumValue which,
                                int value) noexcept {
    for (int channel = port; channel < port + kPortChannels; ++channel) {
        if (Channel& part = channels_[channel]; part.playsDrums() && part.values[kDrumSetup] == setup + 1) {
            part.setDrum(key, which, value);
            voices_.refresh(frame, channel);
        }
    }
}

void PartParameters::writePart(Frame frame, SysEx::Family family, int channel, int offset,
                               int value) noexcept {
    const bool isGs = family == SysEx::Family::Gs;
    const std::span<const PartRow> rows = isGs ? std::span<const PartRow>(kGsParts) : kXgParts;
    const auto row = std::ranges::find_if(rows, [&](const PartRow& each) {
        return offset >= each.offset && offset < each.offset + each.count;
    });
    if (row == rows.end()) {
        return;
    }
    const int target = row->target + offset - row->offset;
    const auto byte = [](int number) { return static_cast<std::uint8_t>(number); };
    const auto control = [&](int number, int position) {
        controls_.controller(frame, channel, number, static_cast<float>(position));
    };
    Channel& part = channels_[channel];
    switch (row->action) {
    case Value:
        part.values[target] = byte(value);
        break;
    case Controller:
        // XG's switch is 0 or 1.
        return control(target, target == cc::kPortamento && value != 0 ? 127 : value);
    case Matrix:
        setMatrix(part, static_cast<Part::Source>(target / Part::kTargetCount),
                  static_cast<Part::Target>(target % Part::kTargetCount), value);
        break;
    case Scale:
        part.scaleTuning[target] = static_cast<Cents>(value - cc::kCentre);
        return voices_.retune(frame, channel);
    case Program:
        return changeProgram(part, value, banks_);
    case Rhythm:
        // XG's 1 is drums without a setup.
        part.values[kDrumSetup] = byte(isGs || value == 0 ? std::max(value, 1) : value - 1);
        return setRhythmPart(part, value != 0, banks_);
    case Poly:
        return control(value == 0 ? cc::kMono : cc::kMono + 1, 1);
    case Pan:
        control(cc::kPan, value == 0 ? cc::kCentre : value);
        part.values[kRandomPan] = value == 0 ? 1 : 0;
        return;
    case KeyShift:
        part.keyShift = static_cast<Cents>(100 * (value - cc::kCentre));
        break;
    case FineTuning:
        part.registered[kFineTuning] = static_cast<std::uint16_t>(
            target == 0 ? value << 7 : (part.registered[kFineTuning] & ~127) | value);
        break;
    case Receive:
        part.values[kReceiveChannel] =
            byte(value < (isGs ? kPortChannels : kAddressedParts) ? value % kPortChannels : Part::kOff);

        return;
    }
    voices_.refresh(frame, channel);
}

void PartParameters::setDestinations(Frame frame, int port, int source,
                                     std::span<const std::uint8_t> data) noexcept {
    constexpr Part::Source kSources[] = {Part::kPressure, Part::kKeyPressure, Part::kFirst};
    constexpr Part::Target kTargets[] = {Part::kPitch,     Part::kCutoff,     Part::kAmplitude,
                                         Part::kLfo1Pitch, Part::kLfo1Cutoff, Part::kLfo1Amplitude};
    const std::size_t first = source == 3 ? 2 : 1;
    if (source < 1 || source > 3 || data.size() < first || data[0] >= kPortChannels) {
        return;
    }
    Channel& part = channels_[port + data[0]];
    if (source == 3) {
        part.values[kFirstSource] = data[1];
    }
    clearMatrix(part, kSources[source - 1]);
    for (std::size_t at = first; at + 1 < data.size(); at += 2) {
        if (data[at] < std::size(kTargets)) {
            setMatrix(part, kSources[source - 1], kTargets[data[at]], data[at + 1]);
        }
    }
    voices_.refresh(frame, port + data[0]);
}

void PartParameters::setKeyControls(Frame frame, int port, std::span<const std::uint8_t> data) noexcept {
    if (data.size() < 2 || data[0] >= kPortChannels || !channels_[port + data[0]].playsDrums()) {
        return;
    }
    for (std::size_t at = 2; at + 1 < data.size(); at += 2) {
        if (const auto* row = std::ranges::find(kKeyControls, data[at], &KeyControl::controller);
            row != std::end(kKeyControls)) {
            // A pan of 0 is left here, and not random.
            const int value = std::max<int>(data[at + 1], row->value == kDrumPan ? 1 : 0);
            channels_[port + data[0]].setDrum(data[1], row->value,
                                              row->reversed ? std::min(128 - value, 127) : value);
        }
    }
    voices_.refresh(frame, port + data[0]);
}

}  // namespace tutti::midi
