#include "midi/front/system_messages.h"

namespace tutti::midi {
namespace {

// Of universal messages: first sub-IDs, and pairs of them.
constexpr int kDeviceControl = 4;
constexpr int kGlobalParameters = 0x04'05;
constexpr int kTuning = 8;
constexpr int kDestinations = 9;
constexpr int kKeyBased = 0x0A'01;

Cents semitonesFrom(int value) {
    return static_cast<Cents>(100 * (value - cc::kCentre));
}

std::optional<EffectMemory::Page> effectPageOf(bool isGs, int address) {
    struct Row {
        bool isGs;
        /// The first two bytes of its addresses.
        int address;
        EffectMemory::Page page;
        int firstOffset = 0;
    };
    using enum EffectMemory::Page;
    constexpr Row kPages[] = {{true, 0x40'01, kGsSystem, 0x30}, {true, 0x40'02, kGsEqualizer},
                              {true, 0x40'03, kGsInsertion},    {false, 0x02'01, kXgSystem},
                              {false, 0x02'40, kXgEqualizer},   {false, 0x03'00, kXgInsertion1},
                              {false, 0x03'01, kXgInsertion2}};
    const Row* row = std::ranges::find_if(kPages, [&](const Row& each) {
        return each.isGs == isGs && each.address == address >> 8 && (address & 127) >= each.firstOffset;
    });
    return row != std::end(kPages) ? std::optional(row->page) : std::nullopt;
}

bool isUnderstoodAt(const SysEx& sysex, int address) {
    constexpr int kGsSystem[] = {gs::kMasterTune, gs::kMasterVolume, gs::kMasterKeyShift, gs::kMasterPan};
    constexpr int kXgSystem[] = {xg::kMasterTune, xg::kMasterVolume, xg::kTranspose, xg::kResetDrums};
    const bool isGs = sysex.family == SysEx::Family::Gs;
    return PartParameters::portOf(sysex.family, 0, address) || effectPageOf(isGs, address) ||
           sysex.resetsAt(address) || std::ranges::count(isGs ? kGsSystem : kXgSystem, address) > 0;
}

bool isUnderstood(const SysEx& sysex) {
    const int first = sysex.address >> 8;
    const int second = sysex.address & 127;
    switch (sysex.family) {
    case SysEx::Family::Unknown:
        return false;
    case SysEx::Family::NonRealTime:
        return (first == kTuning && changesTuning(second)) || sysex.resetsAt(sysex.address) ||
               sysex.address == SysEx::kGmOff;
    case SysEx::Family::RealTime:
        return (first == kTuning && changesTuning(second)) ||
               (first == kDeviceControl && second >= 1 && sysex.address <= kGlobalParameters) ||
               first == kDestinations || sysex.address == kKeyBased;
    default:
        return std::ranges::any_of(sysex.values, [&, at = sysex.address](int /*value*/) mutable {
            return isUnderstoodAt(sysex, at++);
        });
    }
}

}  // namespace

bool SystemMessages::understands(Data data) noexcept {
    return isUnderstood(SysEx::decode(data));
}

void SystemMessages::receive(Frame frame, int port, Data data) noexcept {
    if (const SysEx sysex = SysEx::decode(data); isUnderstood(sysex)) {
        sysex.family >= SysEx::Family::Gs ? parameters(frame, port, sysex) : universal(frame, port, sysex);
    }
}

void SystemMessages::resetPort(Frame frame, int port, Standard standard) noexcept {
    resetChannels(frame, port, standard);
    if (hasSecondBlock_[port / kPortChannels]) {
        hasSecondBlock_[port / kPortChannels] = false;
        resetChannels(frame, port ^ kPortChannels, standard);
    }
    if (port == masterPort_) {
        setMaster(frame, port, {});
    }
    effects_.reset(frame, port, standard);
}

void SystemMessages::resetChannels(Frame frame, int port, Standard standard) noexcept {
    constexpr float kUsualReverb = 40;
    constexpr std::array kStyles{BankSelect::Gm, BankSelect::Gm, BankSelect::Gs, BankSelect::Xg};
    for (int channel = port; channel < port + kPortChannels; ++channel) {
        controls_.reset(frame, channel,
                        standard == Standard::None ? defaultStyle_ : kStyles[static_cast<int>(standard) - 1]);
        channels_[channel].controllers[cc::kReverbDepth] = standard >= Standard::Gm2 ? kUsualReverb : 0;
        channels_[channel].values[Part::kGm2] = standard == Standard::Gm2 ? 1 : 0;
    }
    dispatcher_.review(frame, port, kPortChannels);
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
    const bool realTime = sysex.family == SysEx::Family::RealTime;
    if (sysex.address >> 8 == kTuning) {
        const Retuned retuned =
            receiveTuningMessage(sysex.address & 127, sysex.values, tunings_, channelsOf(port));
        follow(frame, port, realTime ? retuned : Retuned{});
    } else if (sysex.resetsAt(sysex.address)) {
        resetPort(frame, port, sysex.address == SysEx::kGm2On ? Standard::Gm2 : Standard::Gm1);
    } else if (!realTime) {
        for (Channel& channel : channelsOf(port)) {
            channel.program.style = sysex.address == SysEx::kGmOff ? defaultStyle_ : channel.program.style;
        }
    } else if (sysex.address == kGlobalParameters) {
        globalParameters(frame, port, sysex.values);
    } else if (sysex.address >> 8 == kDeviceControl && sysex.values.size() >= 2) {
        deviceControl(frame, port, sysex.address & 127, sysex.values[0] + 128 * sysex.values[1]);
    } else if (sysex.address >> 8 == kDestinations) {
        parts_.setDestinations(frame, port, sysex.address & 127, sysex.values);
    } else if (sysex.address == kKeyBased) {
        parts_.setKeyControls(frame, port, sysex.values);
    }
}

void SystemMessages::deviceControl(Frame frame, int port, int control, int value) noexcept {
    enum { kVolume = 1, kBalance, kFine, kCoarse };
    // Songs send an MSB of 127 for the top, whatever the LSB.
    const auto position = static_cast<float>(std::min(value, 127 << 7));
    if (control == kVolume) {
        setMaster(frame, port, {position / (127 << 7), master_.balance});
    } else if (control == kBalance) {
        setMaster(frame, port, {master_.volume, std::max((position - cc::kWideCentre) / (63 << 7), -1.0F)});
    } else if (control == kFine) {
        setMasterTuning(frame, port, &Part::masterFineTuning,
                        static_cast<float>(value - cc::kWideCentre) * 100 / cc::kWideCentre);
    } else if (control == kCoarse) {
        setMasterTuning(frame, port, &Part::masterCoarseTuning, semitonesFrom(value >> 7));
    }
}

/// GM2's effects: three widths of one byte, a slot of 01 01 for the reverb or 01 02 for the chorus, and then
/// pairs of a parameter and its value.
void SystemMessages::globalParameters(Frame frame, int port, Data data) noexcept {
    if (data.size() < 7 || !std::ranges::equal(data.first(4), std::array{1, 1, 1, 1}) ||
        (data[4] != 1 && data[4] != 2)) {
        return;
    }
    for (std::size_t at = 5; at + 1 < data.size(); at += 2) {
        if (data[at] < EffectMemory::kGm2Chorus) {
            effects_.write(port, EffectMemory::kGm2, (data[4] - 1) * EffectMemory::kGm2Chorus + data[at],
                           data[at + 1]);
        }
    }
    effects_.follow(frame);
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
    const int address = sysex.address;
    const Data values = sysex.values;
    if (address == (isGs ? gs::kMasterTune : xg::kMasterTune) && values.size() >= 4) {
        // Four nibbles, in tenths of a cent from 0x400.
        const int tenths =
            (values[0] & 15) << 12 | (values[1] & 15) << 8 | (values[2] & 15) << 4 | (values[3] & 15);
        setMasterTuning(frame, port, &Part::masterFineTuning,
                        static_cast<float>(std::min(tenths, 0x7FF) - 0x400) / 10);
    }
    const std::optional<int> block = PartParameters::portOf(sysex.family, port, address);
    if (block && *block != port && !hasSecondBlock_[port / kPortChannels]) {
        claimSecondBlock(port);
        for (Channel& channel : channelsOf(*block)) {
            channel.program.style = channels_[port].program.style;
        }
    }
    for (int at = address; const int value : values) {
        if (const std::optional<int> own = PartParameters::portOf(sysex.family, port, at)) {
            parts_.write(frame, sysex.family, *own, at, value);
        } else if (const std::optional<EffectMemory::Page> page = effectPageOf(isGs, at)) {
            effects_.write(port, *page, at & 127, value);
        } else if (sysex.resetsAt(at)) {
            constexpr int kExitGs = 0x7F;
            resetPort(frame, port, !isGs ? Standard::Xg : value == kExitGs ? Standard::None : Standard::Gs);
        } else {
            systemParameter(frame, port, isGs, at, value);
        }
        ++at;
    }
    if (block) {
        dispatcher_.review(frame, port / kAddressedParts * kAddressedParts, kAddressedParts);
    }
    effects_.follow(frame);
}

void SystemMessages::systemParameter(Frame frame, int port, bool isGs, int address, int value) noexcept {
    if (address == (isGs ? gs::kMasterVolume : xg::kMasterVolume)) {
        setMaster(frame, port, {static_cast<float>(value) / 127, master_.balance});
    } else if (address == (isGs ? gs::kMasterKeyShift : xg::kTranspose)) {
        setMasterTuning(frame, port, &Part::masterCoarseTuning, semitonesFrom(value));
    } else if (isGs && address == gs::kMasterPan) {
        setMaster(frame, port,
                  {master_.volume, std::max(static_cast<float>(value - cc::kCentre) / 63, -1.0F)});
    } else if (!isGs && address == xg::kResetDrums) {
        for (Channel& channel : channelsOf(port)) {
            if (channel.values[Part::kDrumSetup] == value + 1) {
                channel.drums = {};
            }
        }
    }
}

void SystemMessages::setMaster(Frame frame, int port, const Master& master) noexcept {
    masterPort_ = port;
    master_ = master;
    const float gain = master.volume * master.volume;
    const auto side = [&](float away) { return away > 0 ? gain * (1 - away * away) : gain; };
    outbox_.setMasterGains(frame, {side(master.balance), side(-master.balance)});
}

void SystemMessages::setMasterTuning(Frame frame, int port, Cents Part::* which, Cents tuning) noexcept {
    for (const int block : {port, hasSecondBlock_[port / kPortChannels] ? port ^ kPortChannels : port}) {
        for (int channel = block; channel < block + kPortChannels; ++channel) {
            channels_[channel].*which = tuning;
            voices_.refresh(frame, channel);
        }
    }
}

}  // namespace tutti::midi
