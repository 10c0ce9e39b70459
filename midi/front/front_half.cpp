#include "midi/front/front_half.h"

#include <algorithm>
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

bool isNoteOff(const Message& message) {
    return message.kind == Kind::NoteOff || (message.kind == Kind::NoteOn && message.data2 == 0);
}

bool liftsPedal(const Message& message) {
    return message.kind == Kind::Controller && message.data2 < cc::kCentre &&
           (message.data1 == cc::kSustain || message.data1 == cc::kSostenuto);
}

}  // namespace

struct FrontHalf::Parts {
    Parts(Link& shared, const FrontHalfOptions& options)
        : link(shared),
          outbox(shared, options.mix),
          voices(shared, outbox, channels, banks, options.sampleRate),
          notes(channels, modes, voices, options.sampleRate),
          controls(channels, modes, tunings, banks, voices, notes),
          system(channels, tunings, banks, outbox, voices, controls) {}

    Frame resolve(Frame frame) const noexcept {
        return frame == kNow ? link.clock.load(std::memory_order_relaxed) : frame;
    }

    void sendToChannel(Frame frame, int channel, const Message& message) noexcept {
        const int first = message.data1 & 127;
        const int second = message.data2 & 127;
        switch (message.kind) {
        case Kind::KeyPressure:
            return controls.keyPressure(frame, channel, first, second);
        case Kind::Controller:
            return controls.controller(frame, channel, first, second);
        case Kind::Program:
            return changeProgram(channels[channel], first, banks);
        case Kind::ChannelPressure:
            return controls.channelPressure(frame, channel, first);
        case Kind::PitchBend:
            return controls.pitchBend(frame, channel, first + 128 * second);
        case Kind::NoteOn:
            return second != 0 ? notes.on(frame, channel, first, second)
                               : notes.off(frame, channel, first, message.endsKey);
        case Kind::NoteOff:
            return notes.off(frame, channel, first, message.endsKey);
        default:
            return;
        }
    }

    void sendToDisabledChannel(Frame frame, const Message& message) noexcept {
        if (isNoteOff(message) || liftsPedal(message)) {
            channels[message.channel].keys.clear();
            sendToChannel(frame, message.channel, message);
        }
        const auto group = modes.groupControlledBy(message.channel);
        if (group && message.kind == Kind::Controller && message.data1 < cc::kOmniOff) {
            for (int member = group->first; member < group->first + group->count; ++member) {
                sendToChannel(frame, member, message);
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

FrontHalf::FrontHalf(Link& link, const FrontHalfOptions& options)
    : parts_(std::make_unique<Parts>(link, options)) {
    setPolyphony(0, options.polyphony);
    setMinNoteMs(options.minNoteMs);
    setInterpolation(options.interpolation);
    setBankSelect(options.bankSelect);
    resetChannels(0);
}

FrontHalf::~FrontHalf() = default;

void FrontHalf::service() noexcept {
    parts_->voices.takeReports();
    parts_->outbox.retry();
}

bool FrontHalf::congested() const noexcept {
    return !parts_->notes.surveying() && parts_->voices.congested();
}

void FrontHalf::send(Frame frame, const Message& message) noexcept {
    frame = parts_->resolve(frame);
    if (parts_->observer != nullptr) {
        parts_->observer->onMessage(frame, message);
    }
    const int port = message.channel / kPortChannels * kPortChannels;
    if (message.kind == Kind::SysEx) {
        parts_->system.receive(frame, port, message.sysex);
    } else if (message.kind == Kind::Reset) {
        for (int channel = port; channel < port + kPortChannels; ++channel) {
            silence(frame, channel);
        }
        parts_->system.resetPort(frame, port);
    } else if (parts_->modes.isEnabled(message.channel)) {
        parts_->sendToChannel(frame, message.channel, message);
    } else {
        parts_->sendToDisabledChannel(frame, message);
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

bool FrontHalf::playsDrums(int channel) const noexcept {
    return parts_->channels[channel].playsDrums();
}

ProgramChoice FrontHalf::program(int channel) const noexcept {
    return parts_->channels[channel].program.choice;
}

int FrontHalf::controller(int channel, int number) const noexcept {
    return parts_->channels[channel].controllers[number];
}

const Channel& FrontHalf::channel(int number) const noexcept {
    return parts_->channels[number];
}

int FrontHalf::pitchBend(int channel) const noexcept {
    return parts_->channels[channel].bend;
}

Cents FrontHalf::pitchBendRange(int channel) const noexcept {
    return parts_->channels[channel].bendRange();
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

float FrontHalf::generatorOffset(int channel, banks::Gen generator) const noexcept {
    return parts_->channels[channel].generatorOffsets[generator];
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

const Tuning* FrontHalf::tuning(int channel) const noexcept {
    return parts_->channels[channel].tuning.find();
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

void FrontHalf::setMix(Frame frame, const MixSettings& settings) noexcept {
    parts_->outbox.setMix(parts_->resolve(frame), settings);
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

void FrontHalf::survey(std::function<void(const banks::Bank&, const banks::Sample&)> wanted) {
    parts_->notes.survey(std::move(wanted));
}

void FrontHalf::setObserver(Observer* observer) noexcept {
    parts_->observer = observer;
    parts_->voices.setObserver(observer);
}

}  // namespace tutti::midi
