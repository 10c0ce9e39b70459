#include "midi/front/front_half.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "midi/front/parameter_numbers.h"
#include "midi/front/program_selection.h"

namespace tutti::midi {
namespace {

/// Calls `act` with `channel`, or with every channel if it is -1.
template <class Act>
void forChannels(int channel, Act act) {
    for (int each = std::max(channel, 0); each < (channel < 0 ? kMaxChannels : channel + 1); ++each) {
        act(each);
    }
}

}  // namespace

FrontHalf::FrontHalf(Link& link, double sampleRate, int effectGroups)
    : link_(link),
      outbox_(link, effectGroups),
      effects_(channels_, outbox_, effectGroups),
      voices_(link, outbox_, channels_, banks_, sampleRate),
      notes_(channels_, modes_, effects_, voices_, sampleRate),
      controls_(channels_, modes_, tunings_, banks_, voices_, notes_),
      dispatcher_(channels_, modes_, banks_, effects_, voices_, notes_, controls_),
      system_(channels_, tunings_, banks_, outbox_, effects_, voices_, controls_, dispatcher_) {
    resetChannels(0);
}

void FrontHalf::service() noexcept {
    voices_.takeReports();
    outbox_.retry();
}

void FrontHalf::send(Frame frame, const Event& event) noexcept {
    if (event.kind == Kind::Meta) {
        return;
    }
    frame = resolve(frame);
    if (observer_ != nullptr) {
        observer_->onEvent(frame, event);
    }
    const int port = event.channel / kPortChannels * kPortChannels;
    if (event.kind == Kind::SysEx) {
        system_.receive(frame, port, event.sysex);
    } else if (event.kind == Kind::Reset) {
        for (int channel = port; channel < port + kPortChannels; ++channel) {
            silence(frame, channel);
        }
        system_.resetPort(frame, port);
    } else {
        dispatcher_.send(frame, event);
    }
}

void FrontHalf::releaseAll(Frame frame, int channel) noexcept {
    frame = resolve(frame);
    forChannels(channel, [&](int each) {
        for (const int controller : {cc::kSustain, cc::kSostenuto, cc::kSoft, cc::kAllNotesOff}) {
            controls_.controller(frame, each, controller, 0);
        }
    });
}

void FrontHalf::silence(Frame frame, int channel) noexcept {
    frame = resolve(frame);
    forChannels(channel, [&](int each) { controls_.controller(frame, each, cc::kAllSoundOff, 0); });
}

void FrontHalf::resetChannels(Frame frame) noexcept {
    frame = resolve(frame);
    for (int port = 0; port < kMaxChannels; port += kPortChannels) {
        system_.resetPort(frame, port);
    }
}

void FrontHalf::restoreMix(const Master& master, const EffectMemory& effects) noexcept {
    system_.setMaster(resolve(kNow), 0, master);
    effects_.restore(resolve(kNow), effects);
}

void FrontHalf::restorePart(int channel, const Part& part) noexcept {
    static_cast<Part&>(channels_[channel]) = part;
    dispatcher_.review(resolve(kNow), channel, 1);
    if (channel / kPortChannels == 1) {
        system_.claimSecondBlock(0);
    }
}

void FrontHalf::reset(Frame frame) noexcept {
    frame = resolve(frame);
    // The effects are cleared after the fades, which still feed them.
    Frame faded = frame;
    forChannels(-1, [&](int each) { faded = std::max(faded, voices_.silence(frame, each)); });
    modes_ = {};
    resetChannels(frame);
    outbox_.clearEffects(faded);
}

void FrontHalf::rewind() noexcept {
    voices_.forgetAll();
    outbox_.rewind();
}

void FrontHalf::setSampleRate(double sampleRate) noexcept {
    notes_.setSampleRate(sampleRate);
    voices_.setSampleRate(resolve(kNow), sampleRate);
}

bool FrontHalf::selectProgram(int channel, int bankId, int bank, int program) noexcept {
    return pinProgram(channels_[channel], bankId, bank, program, banks_);
}

void FrontHalf::selectBank(int channel, int bank) noexcept {
    requestBank(channels_[channel], bank);
}

void FrontHalf::setDrums(int channel, bool drums) noexcept {
    setRhythmPart(channels_[channel], drums, banks_);
}

void FrontHalf::expectDrums(int channel, bool drums) noexcept {
    channels_[channel].program.rhythmPart = drums;
    readBankControllers(channels_[channel]);
}

void FrontHalf::unsetProgram(int channel) noexcept {
    ProgramState& program = channels_[channel].program;
    program.unset = true;
    program.pinnedBankId = 0;
    lookUpProgram(program, banks_);
}

void FrontHalf::setPitchBendRange(Frame frame, int channel, Cents range) noexcept {
    channels_[channel].setBendRange(range);
    voices_.refresh(resolve(frame), channel, banks::Input::PitchWheelSensitivity);
}

bool FrontHalf::setGeneratorOffset(Frame frame, int channel, banks::Gen generator, float offset) noexcept {
    const bool changed = midi::setGeneratorOffset(channels_[channel], static_cast<int>(generator), offset);
    voices_.refresh(resolve(frame), channel);
    return changed;
}

void FrontHalf::setMute(Frame frame, int channel, bool mute) noexcept {
    mute_[channel] = mute;
    followMutes(frame);
}

void FrontHalf::setSolo(Frame frame, int channel, bool solo) noexcept {
    solo_[channel] = solo;
    followMutes(frame);
}

void FrontHalf::setInterpolation(Interpolation interpolation, int channel) noexcept {
    forChannels(channel, [&](int each) { voices_.setInterpolation(each, interpolation); });
}

void FrontHalf::playPreset(int channel, KeyStack::Stroke stroke, int bankId,
                           const banks::Preset& preset) noexcept {
    ProgramState& program = channels_[channel].program;
    const ProgramState own = program;
    program.play(banks_.withId(bankId), &preset);
    program.translatesKeys = false;
    notes_.playApart(present(), channel, stroke);
    program = own;
}

void FrontHalf::editVoice(VoiceHandle handle, const banks::VoiceEdit& edit) noexcept {
    if (VoiceSlot* voice = voices_.find(handle)) {
        voices_.edit(present(), *voice, edit);
    }
}

void FrontHalf::letGoVoice(VoiceHandle handle) noexcept {
    if (VoiceSlot* voice = voices_.find(handle); voice != nullptr && voice->state == VoiceState::Held) {
        notes_.letGo(present(), *voice);
    }
}

void FrontHalf::setBankDefaults(int id, const banks::ModulatorList* defaults) noexcept {
    if (LoadedBank* loaded = banks_.withId(id); loaded != nullptr && loaded->defaults != defaults) {
        loaded->defaults = defaults;
        reselectPrograms(id, false);
    }
}

int FrontHalf::addBank(std::shared_ptr<const banks::Bank> bank, int offset, bool reselect) noexcept {
    const int id = banks_.add(std::move(bank), offset);
    if (id != 0) {
        reselectPrograms(id, reselect);
    }
    return id;
}

bool FrontHalf::removeBank(int id, bool reselect) noexcept {
    const bool removed = banks_.remove(id);
    if (removed) {
        reselectPrograms(id, reselect);
    }
    return removed;
}

bool FrontHalf::replaceBank(int id, std::shared_ptr<const banks::Bank> bank) noexcept {
    const bool replaced = banks_.replace(id, std::move(bank));
    if (replaced) {
        arrangeBanks({});
    }
    return replaced;
}

void FrontHalf::arrangeBanks(std::span<const int> ids) noexcept {
    for (const int id : ids) {
        banks_.raise(id);
    }
    for (Channel& channel : channels_) {
        lookUpProgram(channel.program, banks_);
    }
}

std::shared_ptr<const banks::Bank> FrontHalf::takeUnusedBank() noexcept {
    return banks_.takeUnused([this](const banks::Bank& bank, std::uint64_t removal) {
        return voices_.table().mayRead(bank, removal);
    });
}

bool FrontHalf::forEachSoundingSample(const SampleVisitor& visit) const {
    return std::ranges::none_of(voices_.table().slots(), [&](const VoiceSlot& voice) {
        if (voice.state != VoiceState::Free) {
            visit(*voice.bank, *voice.sample);
        }
        return voice.state != VoiceState::Free && voice.reused;
    });
}

void FrontHalf::setObserver(Observer* observer) noexcept {
    observer_ = observer;
    voices_.setObserver(observer);
}

/// Every channel that plays from this bank looks again. With `all` so do the others, and none keeps
/// to a bank that it was given by id.
void FrontHalf::reselectPrograms(int bankId, bool all) noexcept {
    for (Channel& channel : channels_) {
        if (all) {
            channel.program.pinnedBankId = 0;
        }
        if (all || channel.program.choice.bankId == bankId) {
            lookUpProgram(channel.program, banks_);
        }
    }
}

void FrontHalf::followMutes(Frame frame) noexcept {
    voices_.setMuted(resolve(frame), solo_.any() ? mute_ | ~solo_ : mute_);
}

}  // namespace tutti::midi
