#include "midi/front/front_half.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "midi/front/parameter_numbers.h"
#include "midi/front/program_selection.h"
#include "midi/front/system_messages.h"

namespace tutti::midi {
namespace {

/// Calls `act` with `channel`, or with every channel if it is -1.
template <class Act>
void forChannels(int channel, Act act) {
    for (int each = std::max(channel, 0); each < (channel < 0 ? kMaxChannels : channel + 1); ++each) {
        act(each);
    }
}

bool liftsPedal(const Event& event) {
    return event.kind == Kind::Controller && event.value < cc::kCentre &&
           (event.number == cc::kSustain || event.number == cc::kSostenuto);
}

}  // namespace

struct FrontHalf::Parts {
    Parts(Link& shared, double sampleRate)
        : link(shared),
          outbox(shared),
          voices(shared, outbox, channels, banks, sampleRate),
          notes(channels, modes, voices, sampleRate),
          controls(channels, modes, tunings, banks, voices, notes),
          system(channels, tunings, banks, outbox, voices, controls) {}

    Frame resolve(Frame frame) const noexcept {
        return frame == kNow ? link.clock.load(std::memory_order_relaxed) : frame;
    }

    void sendToChannel(Frame frame, int channel, const Event& event) noexcept {
        const int number = event.number & 127;
        const float value = std::fmin(std::fmax(event.value, 0.0F),
                                      event.kind == Kind::PitchBend ? float{kHighestBend} : kHighestValue);
        switch (event.kind) {
        case Kind::KeyPressure:
            return controls.keyPressure(frame, channel, number, value);
        case Kind::Controller:
            return controls.controller(frame, channel, number, value);
        case Kind::Program:
            return changeProgram(channels[channel], number, banks);
        case Kind::ChannelPressure:
            return controls.channelPressure(frame, channel, value);
        case Kind::PitchBend:
            return controls.pitchBend(frame, channel, value);
        case Kind::NoteOn:
        case Kind::NoteOff:
            return event.startsNote() ? notes.on(frame, channel, number, value)
                                      : notes.off(frame, channel, number, event.origin == Origin::Call);
        default:
            return;
        }
    }

    void sendToDisabledChannel(Frame frame, const Event& event) noexcept {
        if (event.endsNote() || liftsPedal(event)) {
            channels[event.channel].keys.clear();
            sendToChannel(frame, event.channel, event);
        }
        const auto group = modes.groupControlledBy(event.channel);
        if (group && event.kind == Kind::Controller && event.number < cc::kOmniOff) {
            for (int member = group->first; member < group->first + group->count; ++member) {
                sendToChannel(frame, member, event);
            }
        }
    }

    /// Every channel that plays from this bank looks again. With `all` so do the others, and none keeps
    /// to a bank that it was given by id.
    void reselect(int bankId, bool all) noexcept {
        for (Channel& channel : channels) {
            if (all) {
                channel.program.pinnedBankId = 0;
            }
            if (all || channel.program.choice.bankId == bankId) {
                lookUpProgram(channel.program, banks);
            }
        }
    }

    void followMutes(Frame frame) noexcept {
        voices.setMuted(resolve(frame), solo.any() ? mute | ~solo : mute);
    }

    Link& link;
    Observer* observer = nullptr;
    ChannelSet mute;
    ChannelSet solo;
    Channels channels;
    ChannelModes modes;
    Tunings tunings;
    BankStack banks;
    Outbox outbox;
    Voices voices;
    Notes notes;
    Controls controls;
    SystemMessages system;
};

FrontHalf::FrontHalf(Link& link, double sampleRate) : parts_(std::make_unique<Parts>(link, sampleRate)) {
    resetChannels(0);
}

FrontHalf::~FrontHalf() = default;

void FrontHalf::service() noexcept {
    parts_->voices.takeReports();
    parts_->outbox.retry();
}

bool FrontHalf::congested() const noexcept {
    return !parts_->notes.predicting() && parts_->voices.congested();
}

void FrontHalf::send(Frame frame, const Event& event) noexcept {
    frame = parts_->resolve(frame);
    if (parts_->observer != nullptr) {
        parts_->observer->onEvent(frame, event);
    }
    const int port = event.channel / kPortChannels * kPortChannels;
    if (event.kind == Kind::SysEx) {
        parts_->system.receive(frame, port, event.sysex);
    } else if (event.kind == Kind::Reset) {
        for (int channel = port; channel < port + kPortChannels; ++channel) {
            silence(frame, channel);
        }
        parts_->system.resetPort(frame, port);
    } else if (parts_->modes.isEnabled(event.channel)) {
        parts_->sendToChannel(frame, event.channel, event);
    } else {
        parts_->sendToDisabledChannel(frame, event);
    }
}

void FrontHalf::releaseAll(Frame frame, int channel) noexcept {
    frame = parts_->resolve(frame);
    forChannels(channel, [&](int each) {
        for (const int controller : {cc::kSustain, cc::kSostenuto, cc::kSoft, cc::kAllNotesOff}) {
            parts_->controls.controller(frame, each, controller, 0);
        }
    });
}

void FrontHalf::silence(Frame frame, int channel) noexcept {
    frame = parts_->resolve(frame);
    forChannels(channel, [&](int each) { parts_->controls.controller(frame, each, cc::kAllSoundOff, 0); });
}

void FrontHalf::resetChannels(Frame frame) noexcept {
    frame = parts_->resolve(frame);
    for (int port = 0; port < kMaxChannels; port += kPortChannels) {
        parts_->system.resetPort(frame, port);
    }
}

void FrontHalf::resetPort(Frame frame, int port, BankSelect standard) noexcept {
    parts_->system.resetPort(parts_->resolve(frame), port * kPortChannels, standard);
}

void FrontHalf::reset(Frame frame) noexcept {
    frame = parts_->resolve(frame);
    // The effects are cleared after the fades, which still feed them.
    Frame faded = frame;
    forChannels(-1, [&](int each) { faded = std::max(faded, parts_->voices.silence(frame, each)); });
    parts_->modes = {};
    resetChannels(frame);
    parts_->outbox.clearEffects(faded);
}

void FrontHalf::rewind() noexcept {
    parts_->voices.forgetAll();
    parts_->outbox.rewind();
}

void FrontHalf::setSampleRate(double sampleRate) noexcept {
    parts_->notes.setSampleRate(sampleRate);
    parts_->voices.setSampleRate(parts_->resolve(kNow), sampleRate);
}

bool FrontHalf::selectProgram(int channel, int bankId, int bank, int program) noexcept {
    return pinProgram(parts_->channels[channel], bankId, bank, program, parts_->banks);
}

void FrontHalf::selectBank(int channel, int bank) noexcept {
    requestBank(parts_->channels[channel], bank);
}

void FrontHalf::setDrums(int channel, bool drums) noexcept {
    setRhythmPart(parts_->channels[channel], drums, parts_->banks);
}

const Channel& FrontHalf::channel(int number) const noexcept {
    return parts_->channels[number];
}

void FrontHalf::setPitchBendRange(Frame frame, int channel, Cents range) noexcept {
    parts_->channels[channel].setBendRange(range);
    parts_->voices.refresh(parts_->resolve(frame), channel, banks::Input::PitchWheelSensitivity);
}

bool FrontHalf::setGeneratorOffset(Frame frame, int channel, banks::Gen generator, float offset) noexcept {
    const bool changed =
        midi::setGeneratorOffset(parts_->channels[channel], static_cast<int>(generator), offset);
    parts_->voices.refresh(parts_->resolve(frame), channel);
    return changed;
}

Tunings& FrontHalf::tunings() noexcept {
    return parts_->tunings;
}

void FrontHalf::retune(Frame frame, const Tuning& tuning) noexcept {
    parts_->system.retune(parts_->resolve(frame), tuning);
}

void FrontHalf::selectTuning(int channel, TuningChoice tuning) noexcept {
    parts_->channels[channel].tuning = tuning;
}

ChannelModes& FrontHalf::modes() noexcept {
    return parts_->modes;
}

void FrontHalf::setMute(Frame frame, int channel, bool mute) noexcept {
    parts_->mute[channel] = mute;
    parts_->followMutes(frame);
}

void FrontHalf::setSolo(Frame frame, int channel, bool solo) noexcept {
    parts_->solo[channel] = solo;
    parts_->followMutes(frame);
}

bool FrontHalf::isMute(int channel) const noexcept {
    return parts_->mute[channel];
}

bool FrontHalf::isSolo(int channel) const noexcept {
    return parts_->solo[channel];
}

void FrontHalf::setGain(Frame frame, float gain) noexcept {
    parts_->outbox.setGain(parts_->resolve(frame), gain);
}

void FrontHalf::sendEffect(Frame frame, const EffectSettings& settings) noexcept {
    parts_->outbox.setEffect(parts_->resolve(frame), settings);
}

void FrontHalf::setPolyphony(Frame frame, int polyphony) noexcept {
    parts_->voices.setPolyphony(parts_->resolve(frame), polyphony);
}

void FrontHalf::setInterpolation(Interpolation interpolation, int channel) noexcept {
    forChannels(channel, [&](int each) { parts_->voices.setInterpolation(each, interpolation); });
}

void FrontHalf::setBankSelect(BankSelect style) noexcept {
    parts_->system.setDefaultStyle(style);
}

void FrontHalf::setMinNoteMs(int milliseconds) noexcept {
    parts_->voices.setMinNoteMs(milliseconds);
}

int FrontHalf::activeVoices() const noexcept {
    return parts_->voices.table().busy();
}

int FrontHalf::addBank(std::shared_ptr<const banks::Bank> bank, int offset, bool reselect) noexcept {
    const int id = parts_->banks.add(std::move(bank), offset);
    if (id != 0) {
        parts_->reselect(id, reselect);
    }
    return id;
}

bool FrontHalf::removeBank(int id, bool reselect) noexcept {
    const bool removed = parts_->banks.remove(id);
    if (removed) {
        parts_->reselect(id, reselect);
    }
    return removed;
}

bool FrontHalf::replaceBank(int id, std::shared_ptr<const banks::Bank> bank) noexcept {
    const bool replaced = parts_->banks.replace(id, std::move(bank));
    if (replaced) {
        for (Channel& channel : parts_->channels) {
            lookUpProgram(channel.program, parts_->banks);
        }
    }
    return replaced;
}

bool FrontHalf::setBankOffset(int id, int offset) noexcept {
    return parts_->banks.setOffset(id, offset);
}

std::span<const LoadedBank> FrontHalf::banks() const noexcept {
    return parts_->banks.banks();
}

std::shared_ptr<const banks::Bank> FrontHalf::takeUnusedBank() noexcept {
    return parts_->banks.takeUnused([this](const banks::Bank& bank, std::uint64_t removal) {
        return parts_->voices.table().mayRead(bank, removal);
    });
}

void FrontHalf::predict(std::function<void(const banks::Bank&, const banks::Sample&)> wanted) {
    parts_->notes.predict(std::move(wanted));
}

void FrontHalf::setObserver(Observer* observer) noexcept {
    parts_->observer = observer;
    parts_->voices.setObserver(observer);
}

}  // namespace tutti::midi
