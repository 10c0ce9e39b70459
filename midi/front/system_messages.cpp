#include "midi/front/system_messages.h"

#include <algorithm>

#include "midi/front/program_selection.h"
#include "midi/front/tuning_messages.h"

namespace tutti::midi {
namespace {

constexpr int kRoland = 0x41;
constexpr int kYamaha = 0x43;
constexpr int kNonRealTime = 0x7E;
constexpr int kRealTime = 0x7F;

// Addresses have a byte for each of their three parts. Those of parts are for part 0.
namespace gs {
constexpr int kModeSet = 0x00'00'7F;
constexpr int kMasterTune = 0x40'00'00;
constexpr int kMasterVolume = 0x40'00'04;
constexpr int kMasterKeyShift = 0x40'00'05;
constexpr int kReset = 0x40'00'7F;
constexpr int kRhythmPart = 0x40'10'15;
constexpr int kKeyShift = 0x40'10'16;
constexpr int kScaleTuning = 0x40'10'40;
}  // namespace gs

namespace xg {
constexpr int kMasterTune = 0x00'00'00;
constexpr int kMasterVolume = 0x00'00'04;
constexpr int kTranspose = 0x00'00'06;
constexpr int kSystemOn = 0x00'00'7E;
constexpr int kResetAll = 0x00'00'7F;
constexpr int kBankMsb = 0x08'00'01;
constexpr int kBankLsb = 0x08'00'02;
constexpr int kProgram = 0x08'00'03;
constexpr int kPartMode = 0x08'00'07;
constexpr int kNoteShift = 0x08'00'08;
constexpr int kScaleTuning = 0x08'00'41;
}  // namespace xg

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

bool isGsDataSet(SystemMessages::Data data) {
    const bool forUs = data[1] == 0x10 || data[1] == 0x7F || data[1] == 0;
    return data[0] == kRoland && forUs && data[2] == 0x42 && data[3] == 0x12;
}

bool isXgParameterChange(SystemMessages::Data data) {
    return data[0] == kYamaha && data[1] >> 4 == 1 && data[2] == 0x4C;
}

}  // namespace

void SystemMessages::receive(Frame frame, int port, Data data) noexcept {
    if (data.size() < 4 || std::ranges::any_of(data, [](std::uint8_t byte) { return byte > 127; })) {
        return;
    }
    if (data[0] == kNonRealTime || data[0] == kRealTime) {
        universal(frame, port, data[0] == kRealTime, data.subspan(2));
    } else if (isGsDataSet(data) && data.size() > 4) {
        // The last byte is a checksum, which songs often get wrong.
        parameters(frame, port, BankSelect::Gs, data.subspan(4, data.size() - 5));
    } else if (isXgParameterChange(data)) {
        parameters(frame, port, BankSelect::Xg, data.subspan(3));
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

void SystemMessages::universal(Frame frame, int port, bool realTime, Data data) noexcept {
    constexpr int kDeviceControl = 4;
    constexpr int kTuning = 8;
    constexpr int kGeneralMidi = 9;
    constexpr int kGm1On = 1;
    constexpr int kGmOff = 2;
    constexpr int kGm2On = 3;
    if (data[0] == kTuning) {
        tuningMessage(frame, port, realTime, data.subspan(1));
    } else if (realTime && data[0] == kDeviceControl && data.size() >= 4) {
        deviceControl(frame, port, data[1], data[2] + 128 * data[3]);
    } else if (!realTime && data[0] == kGeneralMidi) {
        if (data[1] == kGm1On || data[1] == kGm2On) {
            resetPort(frame, port, BankSelect::Gm);
        } else if (data[1] == kGmOff) {
            for (Channel& channel : channelsOf(port)) {
                channel.program.style = defaultStyle_;
            }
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

void SystemMessages::tuningMessage(Frame frame, int port, bool realTime, Data data) noexcept {
    const Retuned retuned = receiveTuningMessage(data, tunings_, channelsOf(port));
    if (!realTime) {
        return;
    }
    if (retuned.tuning != nullptr) {
        retune(frame, *retuned.tuning);
    }
    for (int channel = 0; channel < kPortChannels; ++channel) {
        if (retuned.channels[channel]) {
            voices_.retune(frame, port + channel);
        }
    }
}

void SystemMessages::parameters(Frame frame, int port, BankSelect standard, Data data) noexcept {
    if (data.size() < 4) {
        return;
    }
    const bool isGs = standard == BankSelect::Gs;
    int address = data[0] << 16 | data[1] << 8 | data[2];
    const Data values = data.subspan(3, std::min<std::size_t>(data.size() - 3, 128 - data[2]));
    if (address == (isGs ? gs::kMasterTune : xg::kMasterTune) && values.size() >= 4) {
        // Four nibbles, in tenths of a cent from 0x400.
        const int tenths =
            (values[0] & 15) << 12 | (values[1] & 15) << 8 | (values[2] & 15) << 4 | (values[3] & 15);
        setMasterTuning(frame, port, &Channel::masterFineTuning,
                        static_cast<float>(std::min(tenths, 0x7FF) - 0x400) / 10);
    }
    for (const int value : values) {
        if (isGs) {
            gsParameter(frame, port, address++, value);
        } else {
            xgParameter(frame, port, address++, value);
        }
    }
}

void SystemMessages::gsParameter(Frame frame, int port, int address, int value) noexcept {
    const int channel = port + gsChannelOf(partOf(address));
    const int inPart = address & ~kPartBits;
    if (address == gs::kReset || address == gs::kModeSet) {
        constexpr int kExitGs = 0x7F;
        resetPort(frame, port, value == kExitGs ? defaultStyle_ : BankSelect::Gs);
    } else if (address == gs::kMasterVolume) {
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
    if (address == xg::kSystemOn || address == xg::kResetAll) {
        resetPort(frame, port, BankSelect::Xg);
    } else if (address == xg::kMasterVolume) {
        setMasterVolume(frame, port, static_cast<float>(value) / 127);
    } else if (address == xg::kTranspose) {
        setMasterTuning(frame, port, &Channel::masterCoarseTuning, semitonesFrom(value));
    } else if (inPart == xg::kBankMsb || inPart == xg::kBankLsb) {
        controls_.controller(frame, channel, inPart == xg::kBankMsb ? cc::kBankMsb : cc::kBankLsb, value);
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
