#include "midi/front/system_messages.h"

#include <algorithm>

#include "midi/front/program_selection.h"

namespace tutti::midi {
namespace {

constexpr int kPartBits = 0x00'0F'00;

int partOf(int address) {
    return (address & kPartBits) >> 8;
}

/// GS puts the drum part first.
int gsChannelOf(int part) {
    if (part == 0) {
        return 9;
    }
    return part <= 9 ? part - 1 : part;
}

Cents semitonesFrom(int value) {
    return static_cast<Cents>(100 * (value - cc::kCentre));
}

}  // namespace

void SystemMessages::receive(Frame frame, int port, Data data) noexcept {
    using enum SysEx::Family;
    if (const SysEx sysex = SysEx::decode(data); sysex.family == Gs || sysex.family == Xg) {
        parameters(frame, port, sysex);
    } else if (sysex.family != Unknown) {
        universal(frame, port, sysex);
    }
}

void SystemMessages::resetPort(Frame frame, int port, BankSelect style) noexcept {
    for (int channel = port; channel < port + kPortChannels; ++channel) {
        controls_.reset(frame, channel, style);
    }
    if (port == masterVolumePort_) {
        setMasterVolume(frame, port, 1);
    }
}

void SystemMessages::setDefaultStyle(BankSelect style) noexcept {
    defaultStyle_ = style;
    for (Channel& channel : channels_) {
        channel.program.style = style;
    }
}

void SystemMessages::retune(Frame frame, const Tuning& tuning) noexcept {
    for (int channel = 0; channel < kMaxChannels; ++channel) {
        if (channels_[channel].tuning.find() == &tuning) {
            voices_.retune(frame, channel);
        }
    }
}

void SystemMessages::universal(Frame frame, int port, const SysEx& sysex) noexcept {
    constexpr int kDeviceControl = 4;
    constexpr int kTuning = 8;
    const bool realTime = sysex.family == SysEx::Family::RealTime;
    if (sysex.address >> 8 == kTuning) {
        const Retuned retuned =
            receiveTuningMessage(sysex.address & 127, sysex.values, tunings_, channelsOf(port));
        follow(frame, port, realTime ? retuned : Retuned{});
    } else if (realTime && sysex.address >> 8 == kDeviceControl && sysex.values.size() >= 2) {
        deviceControl(frame, port, sysex.address & 127, sysex.values[0] + 128 * sysex.values[1]);
    } else if (sysex.resetsAt(sysex.address)) {
        resetPort(frame, port, BankSelect::Gm);
    } else if (!realTime && sysex.address == SysEx::kGmOff) {
        for (Channel& channel : channelsOf(port)) {
            channel.program.style = defaultStyle_;
        }
    }
}

void SystemMessages::deviceControl(Frame frame, int port, int control, int value) noexcept {
    constexpr int kVolume = 1;
    constexpr int kFine = 3;
    constexpr int kCoarse = 4;
    if (control == kVolume) {
        // Songs send an MSB of 127 for full volume, whatever the LSB.
        setMasterVolume(frame, port, std::min(1.0F, static_cast<float>(value) / (127 << 7)));
    } else if (control == kFine) {
        setMasterTuning(frame, port, &Channel::masterFineTuning,
                        static_cast<float>(value - cc::kWideCentre) * 100 / cc::kWideCentre);
    } else if (control == kCoarse) {
        setMasterTuning(frame, port, &Channel::masterCoarseTuning, semitonesFrom(value >> 7));
    }
}

void SystemMessages::follow(Frame frame, int port, const Retuned& retuned) noexcept {
    if (retuned.tuning != nullptr) {
        retune(frame, *retuned.tuning);
    }
    for (int channel = 0; channel < kPortChannels; ++channel) {
        if (retuned.channels[channel]) {
            voices_.retune(frame, port + channel);
        }
    }
}

void SystemMessages::parameters(Frame frame, int port, const SysEx& sysex) noexcept {
    const bool isGs = sysex.family == SysEx::Family::Gs;
    int address = sysex.address;
    const Data values = sysex.values;
    if (address == (isGs ? gs::kMasterTune : xg::kMasterTune) && values.size() >= 4) {
        // Four nibbles, in tenths of a cent from 0x400.
        const int tenths =
            (values[0] & 15) << 12 | (values[1] & 15) << 8 | (values[2] & 15) << 4 | (values[3] & 15);
        setMasterTuning(frame, port, &Channel::masterFineTuning,
                        static_cast<float>(std::min(tenths, 0x7FF) - 0x400) / 10);
    }
    for (const int value : values) {
        constexpr int kExitGs = 0x7F;
        if (sysex.resetsAt(address)) {
            resetPort(frame, port,
                      !isGs              ? BankSelect::Xg
                      : value == kExitGs ? defaultStyle_
                                         : BankSelect::Gs);
        } else if (isGs) {
            gsParameter(frame, port, address, value);
        } else {
            xgParameter(frame, port, address, value);
        }
        ++address;
    }
}

void SystemMessages::gsParameter(Frame frame, int port, int address, int value) noexcept {
    const int channel = port + gsChannelOf(partOf(address));
    const int inPart = address & ~kPartBits;
    if (address == gs::kMasterVolume) {
        setMasterVolume(frame, port, static_cast<float>(value) / 127);
    } else if (address == gs::kMasterKeyShift) {
        setMasterTuning(frame, port, &Channel::masterCoarseTuning, semitonesFrom(value));
    } else if (inPart == gs::kRhythmPart) {
        setRhythmPart(channels_[channel], value != 0, banks_);
    } else if (inPart == gs::kKeyShift) {
        setKeyShift(frame, channel, value);
    } else {
        setScaleNote(frame, channel, inPart - gs::kScaleTuning, value);
    }
}

void SystemMessages::xgParameter(Frame frame, int port, int address, int value) noexcept {
    const int channel = port + partOf(address);
    const int inPart = address & ~kPartBits;
    if (address == xg::kMasterVolume) {
        setMasterVolume(frame, port, static_cast<float>(value) / 127);
    } else if (address == xg::kTranspose) {
        setMasterTuning(frame, port, &Channel::masterCoarseTuning, semitonesFrom(value));
    } else if (inPart == xg::kBankMsb || inPart == xg::kBankLsb) {
        controls_.controller(frame, channel, inPart == xg::kBankMsb ? cc::kBankMsb : cc::kBankLsb,
                             static_cast<float>(value));
    } else if (inPart == xg::kProgram) {
        changeProgram(channels_[channel], value, banks_);
    } else if (inPart == xg::kPartMode) {
        setRhythmPart(channels_[channel], value != 0, banks_);
    } else if (inPart == xg::kNoteShift) {
        setKeyShift(frame, channel, value);
    } else {
        setScaleNote(frame, channel, inPart - xg::kScaleTuning, value);
    }
}

void SystemMessages::setMasterVolume(Frame frame, int port, float position) noexcept {
    masterVolumePort_ = port;
    outbox_.setMasterGain(frame, position * position);
}

void SystemMessages::setMasterTuning(Frame frame, int port, Cents Channel::* which, Cents tuning) noexcept {
    for (int channel = port; channel < port + kPortChannels; ++channel) {
        channels_[channel].*which = tuning;
        voices_.refresh(frame, channel);
    }
}

void SystemMessages::setKeyShift(Frame frame, int channel, int value) noexcept {
    channels_[channel].keyShift = semitonesFrom(value);
    voices_.refresh(frame, channel);
}

/// Does nothing unless `note` is one of the twelve.
void SystemMessages::setScaleNote(Frame frame, int channel, int note, int value) noexcept {
    if (note >= 0 && note < 12) {
        channels_[channel].scaleTuning[note] = static_cast<Cents>(value - cc::kCentre);
        voices_.retune(frame, channel);
    }
}

}  // namespace tutti::midi
