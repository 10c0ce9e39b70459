#include "midi/front/voice_table.h"

#include <algorithm>

namespace tutti::midi {

VoiceTable::VoiceTable(int slots) : voices_(slots), channels_(kMaxChannels) {
    // Slots are claimed from the back, where the one freed last is still in the cache.
    for (int slot = slots - 1; slot >= 0; --slot) {
        voices_[slot].handle.slot = slot;
        free_.pushBack(voices_[slot]);
    }
}

VoiceSlot* VoiceTable::find(VoiceHandle handle) noexcept {
    VoiceSlot& voice = voices_[handle.slot];
    return voice.handle == handle && voice.state != VoiceState::Free ? &voice : nullptr;
}

VoiceSlot& VoiceTable::claim(int limit, std::uint64_t removals) noexcept {
    const bool reuses = busy_ >= limit;
    VoiceSlot& voice = reuses ? *fading_.front() : *free_.back();
    stateListOf(voice).remove(voice);
    ++voice.handle.generation;
    voice.reused = reuses;
    if (!reuses) {
        voice.busySince = removals;
        ++busy_;
    }
    return voice;
}

void VoiceTable::file(VoiceSlot& voice) noexcept {
    ChannelVoices& channel = channels_[voice.channel];
    voice.state = VoiceState::Held;
    stateListOf(voice).pushBack(voice);
    channel.held[voice.key].pushBack(voice);
    if (voice.inputs[static_cast<int>(banks::Input::KeyPressure)]) {
        channel.pressed[voice.key].pushBack(voice);
    }
    if (voice.exclusiveClass != 0) {
        channel.exclusive.pushBack(voice);
    }
    channel.inputs |= voice.inputs;
    ++channel.count;
}

void VoiceTable::withdraw(VoiceSlot& voice) noexcept {
    stateListOf(voice).remove(voice);
    if (voice.state >= VoiceState::Fading) {
        return;
    }
    ChannelVoices& channel = channels_[voice.channel];
    channel.held[voice.key].remove(voice);
    channel.pressed[voice.key].remove(voice);
    channel.exclusive.remove(voice);
    if (--channel.count == 0) {
        channel.inputs.reset();
    }
}

void VoiceTable::move(VoiceSlot& voice, VoiceState state) noexcept {
    if (state >= VoiceState::Fading) {
        withdraw(voice);
    } else {
        ChannelVoices& channel = channels_[voice.channel];
        stateListOf(voice).remove(voice);
        channel.held[voice.key].remove(voice);
        if (state == VoiceState::Orphaned) {
            channel.pressed[voice.key].remove(voice);
            channel.exclusive.remove(voice);
        }
    }
    voice.state = state;
    stateListOf(voice).pushBack(voice);
    busy_ -= state == VoiceState::Free ? 1 : 0;
}

bool VoiceTable::mayRead(const banks::Bank& bank, std::uint64_t removal) const noexcept {
    // The voice that a reused slot held plays on until its successor starts, and nothing says when that is.
    return std::ranges::any_of(voices_, [&](const VoiceSlot& voice) {
        return voice.state != VoiceState::Free && voice.busySince < removal &&
               (voice.bank == &bank || voice.reused);
    });
}

VoiceTable::StateList& VoiceTable::stateListOf(const VoiceSlot& voice) noexcept {
    if (voice.state >= VoiceState::Fading) {
        return voice.state == VoiceState::Fading ? fading_ : free_;
    }
    return channels_[voice.channel].byState[static_cast<int>(voice.state)];
}

}  // namespace tutti::midi
