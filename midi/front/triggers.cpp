#include "midi/front/triggers.h"

#include "midi/event.h"
#include "midi/front/audibility.h"

namespace tutti::midi {

KeyHistory* Triggers::historyOf(int channel) noexcept {
    KeyHistory& history = channels_[channel].currentHistory();
    return history.preset != nullptr ? &history : nullptr;
}

void Triggers::keyDown(int channel, int key) noexcept {
    if (KeyHistory* history = historyOf(channel)) {
        history->down[key] = true;
        history->lastSwitch = history->preset->switchKeys[key] ? key : history->lastSwitch;
    }
}

bool Triggers::isLegato(int channel, int key) const noexcept {
    const KeyHistory& history = channels_[channel].history;
    return history.preset != nullptr && (history.down & ~history.preset->switchKeys).reset(key).any();
}

void Triggers::beginNote(int channel, int key) noexcept {
    if (KeyHistory* history = historyOf(channel)) {
        ++history->turns[layers_.regionKeyOf(channel, key)];
    }
}

void Triggers::endNote(int channel, KeyStack::Stroke stroke, bool sounds) noexcept {
    if (KeyHistory* history = historyOf(channel)) {
        history->previous = stroke;
        history->velocities[stroke.key] = static_cast<std::uint8_t>(stroke.velocity);
        history->sounded[stroke.key] = sounds;
        history->unreleased[stroke.key] = history->preset->hasReleases;
    }
}

void Triggers::keyUp(Frame frame, int channel, int key) noexcept {
    KeyHistory* history = historyOf(channel);
    if (history == nullptr || !history->down[key]) {
        return;
    }
    history->down[key] = false;
    if (history->unreleased[key]) {
        release(frame, channel, key, Strike::Cause::KeyRelease);
        pedalUp(frame, channel);
    }
}

void Triggers::pedalUp(Frame frame, int channel) noexcept {
    KeyHistory* history = historyOf(channel);
    if (history == nullptr || channels_[channel].isDown(cc::kSustain)) {
        return;
    }
    std::bitset<kKeys> due = history->unreleased & ~history->down;
    voices_.table().inState(channel, VoiceState::Caught).forEach([&](const VoiceSlot& voice) {
        due[voice.key] = false;
    });
    history->unreleased &= ~due;
    for (int key = 0; due.any(); due[key++] = false) {
        if (due[key]) {
            release(frame, channel, key, Strike::Cause::Release);
        }
    }
}

void Triggers::release(Frame frame, int channel, int key, Strike::Cause cause) noexcept {
    const Channel& state = channels_[channel];
    const auto sampleRate = static_cast<float>(layers_.sampleRate);
    bool alive = false;
    voices_.table().forEach(channel, VoiceState::Released, [&](const VoiceSlot& voice) {
        alive = alive ||
                (voice.key == key && voice.release >= frame && voice.tone.region->detail != nullptr &&
                 !voice.tone.region->detail->conditions.isRelease() && !hasEnded(voice, frame, sampleRate));
    });
    // Events need not come in the order of their frames.
    const auto held = static_cast<std::int32_t>(static_cast<std::uint32_t>(frame) - state.strikes[key].frame);
    play({.frame = frame,
          .channel = channel,
          .stroke = {static_cast<std::uint8_t>(key), static_cast<float>(state.history.velocities[key])},
          .cause = cause,
          .heldSeconds = static_cast<float>(std::max(held, 0)) / sampleRate,
          .diedAway = state.history.sounded[key] && !alive});
}

void Triggers::controller(Frame frame, int channel, int number) noexcept {
    KeyHistory* history = historyOf(channel);
    if (history == nullptr || history->preset->controllerRegions.empty() ||
        !history->preset->usedControllers[number]) {
        return;
    }
    // A turn and a chance are used up only by a message that starts something.
    ++history->controllerTurns;
    ++channels_[channel].notes;
    const std::uint64_t before = voices_.nextNote();
    play({.frame = frame,
          .channel = channel,
          .stroke = {0, kHighestValue},
          .cause = Strike::Cause::Controller,
          .controller = number});
    if (voices_.nextNote() == before) {
        --history->controllerTurns;
        --channels_[channel].notes;
    }
}

void Triggers::play(const Strike& strike) noexcept {
    const std::span<Layer> layers = layers_.find(strike, voices_.mostOfOneNote());
    if (!layers.empty() && voices_.admit(layers)) {
        voices_.play(strike.frame,
                     {.channel = static_cast<std::uint8_t>(strike.channel),
                      .key = strike.stroke.key,
                      .velocity = strike.stroke.velocity,
                      .keyless = true},
                     layers);
    }
}

}  // namespace tutti::midi
