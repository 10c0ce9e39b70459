#include "midi/front/outbox.h"

#include <algorithm>

namespace tutti::midi {

bool Outbox::isShortOf(std::size_t room) const noexcept {
    return link_.commands.room() < std::min(room, link_.commands.capacity() - reserved_);
}

bool Outbox::admitNote(std::size_t room) noexcept {
    if (link_.commands.room() >= room) {
        return true;
    }
    link_.refusedNotes.fetch_add(1, std::memory_order_relaxed);
    return false;
}

void Outbox::sendNote(std::span<const Command> commands, std::size_t reserve) noexcept {
    // It fits: since the note was admitted, nothing has been pushed but into reserved room.
    if (link_.commands.push(commands, reserve)) {
        reserved_ += reserve;
    }
}

void Outbox::sendEnding(VoiceSlot& voice, const Command& command) noexcept {
    link_.commands.pushReserved(command);
    --voice.reserved;
    --reserved_;
}

void Outbox::sendUpdate(VoiceSlot& voice, Frame frame) noexcept {
    voice.updated = std::max(voice.updated, frame);
    delayed_.remove(voice);
    if (!tryUpdate(voice)) {
        delayed_.pushBack(voice);
    }
}

void Outbox::forget(VoiceSlot& voice) noexcept {
    delayed_.remove(voice);
    link_.commands.unreserve(voice.reserved);
    reserved_ -= voice.reserved;
    voice.reserved = 0;
}

VoiceParams Outbox::audibleParams(const VoiceSlot& voice) const noexcept {
    VoiceParams params = voice.params;
    if (muted_[voice.channel]) {
        params.attenuation = kFullAttenuation;
    }
    return params;
}

void Outbox::setEffect(Frame frame, Unit unit, const EffectSettings& settings, int group) noexcept {
    Latest<SetEffect>& latest =
        effects_[group == kEveryGroup ? static_cast<std::size_t>(unit) * kEffectKinds + settings.index()
                                      : kSharedEffects + 2 * group + (unit == Unit::Reverb ? 1 : 0)];
    latest.wanted = SetEffect{unit, settings, static_cast<std::int8_t>(group)};
    trySend(latest, frame);
}

void Outbox::setGain(Frame frame, float gain) noexcept {
    gain_ = gain;
    setMasterGains(frame, masterGains_);
}

void Outbox::setMasterGains(Frame frame, std::array<float, 2> gains) noexcept {
    masterGains_ = gains;
    totalGain_.wanted = SetGain{{gain_ * gains[0], gain_ * gains[1]}};
    trySend(totalGain_, frame);
}

void Outbox::clearEffects(Frame frame) noexcept {
    waitingClear_ = link_.commands.push({frame, ClearEffects{}}) ? std::nullopt : std::optional(frame);
}

void Outbox::rewind() noexcept {
    waitingClear_.reset();
    totalGain_ = {totalGain_.wanted};
    for (Latest<SetEffect>& effect : effects_) {
        effect.sent.reset();
        effect.frame = 0;
    }
    tryMix();
}

void Outbox::retry() noexcept {
    if (waitingClear_) {
        clearEffects(*waitingClear_);
    }
    if (mixWaits_) {
        tryMix();
    }
    while (!delayed_.empty() && tryUpdate(*delayed_.front())) {
        delayed_.remove(*delayed_.front());
    }
}

bool Outbox::tryUpdate(const VoiceSlot& voice) noexcept {
    return link_.commands.push({voice.updated, UpdateVoice{voice.handle, audibleParams(voice)}}) &&
           (!voice.extras || link_.commands.push({voice.updated, ExtendVoice{voice.handle, *voice.extras}}));
}

void Outbox::tryMix() noexcept {
    mixWaits_ = false;
    trySend(totalGain_, 0);
    for (Latest<SetEffect>& effect : effects_) {
        trySend(effect, 0);
    }
}

template <class Action>
void Outbox::trySend(Latest<Action>& latest, Frame frame) noexcept {
    if (!latest.wanted || latest.wanted == latest.sent) {
        return;
    }
    latest.frame = std::max(latest.frame, frame);
    if (link_.commands.push({latest.frame, *latest.wanted})) {
        latest.sent = latest.wanted;
    } else {
        mixWaits_ = true;
    }
}

}  // namespace tutti::midi
