#include "midi/front/voices.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "midi/front/detailed_tone.h"
#include "midi/front/displacement.h"

namespace tutti::midi {
namespace {

constexpr Timecents kChokeTime = -2000;
/// 8 ms.
constexpr Timecents kFadeTime = -8360;
/// A voice that is stolen sooner is no more than a click.
constexpr double kCrowdedSeconds = 0.01;
/// A release, a fade and a choke.
constexpr int kMostEndings = 3;

int endingsOf(const Layer& layer) {
    if (layer.legatoSource != nullptr) {
        return 0;
    }
    return layer.exclusiveClass != 0 ? kMostEndings : kMostEndings - 1;
}

std::size_t endingsOf(std::span<const Layer> layers) {
    std::size_t endings = 0;
    for (const Layer& layer : layers) {
        endings += endingsOf(layer);
    }
    return endings;
}

}  // namespace

Voices::Voices(Link& link, Outbox& outbox, const Channels& channels, const BankStack& banks,
               double sampleRate)
    : link_(link),
      outbox_(outbox),
      channels_(channels),
      banks_(banks),
      sampleRate_(sampleRate),
      table_(link.slots),
      stealQueue_(link.slots, static_cast<float>(sampleRate)) {}

bool Voices::congested() const noexcept {
    return outbox_.isShortOf(kMaxNoteVoices * (2 + kMostEndings) + 2 * stealQueue_.size());
}

void Voices::setPolyphony(Frame frame, int polyphony) noexcept {
    polyphony_ = std::clamp(polyphony, 1, link_.slots);
    stealDownTo(frame, polyphony_);
}

void Voices::setMinNoteMs(int milliseconds) noexcept {
    minNoteMs_ = milliseconds;
    minNoteFrames_ = std::llround(milliseconds * sampleRate_ / 1000);
}

bool Voices::crowdsOut(Frame frame, int channel, float velocity) noexcept {
    if (stealQueue_.size() < polyphony_) {
        return false;
    }
    // By General MIDI's curves, since working out the voices is what has to be saved.
    const auto strength = [this](int on, float struck) {
        return struck * channels_[on].controllers[cc::kVolume] * channels_[on].controllers[cc::kExpression];
    };
    const VoiceSlot& next = stealQueue_.leastAudible(frame);
    const Frame age = frame - next.attack;
    return age >= 0 && static_cast<double>(age) < kCrowdedSeconds * sampleRate_ &&
           strength(channel, velocity) <= strength(next.channel, next.velocity);
}

bool Voices::admit(std::span<const Layer> layers) noexcept {
    const auto extended =
        std::ranges::count_if(layers, [](const Layer& layer) { return layer.extras.has_value(); });
    return outbox_.admitNote(layers.size() + extended + endingsOf(layers));
}

void Voices::play(Frame frame, const Note& note, std::span<const Layer> layers) noexcept {
    if (layers.empty()) {
        return;
    }

    // Legato sources are part of the new note, so they are put out of reach of choking and stealing.
    for (const Layer& layer : layers) {
        if (layer.legatoSource != nullptr) {
            table_.withdraw(*layer.legatoSource);
            stealQueue_.remove(*layer.legatoSource);
        }
    }
    makeRoom(frame, note, layers);
    stealDownTo(frame, polyphony_ - static_cast<int>(layers.size()));

    std::array<VoiceSlot*, kMaxNoteVoices> claimed;
    for (std::size_t i = 0; i < layers.size(); ++i) {
        if (layers[i].legatoSource == nullptr) {
            claimed[i] = &table_.claim(std::min(slotsFor(polyphony_), link_.slots), banks_.removals());
            // Otherwise the slot's earlier voice would start after this one, and cut it.
            frame = claimed[i]->reused ? std::max(frame, claimed[i]->start) : frame;
        }
    }
    std::size_t count = 0;
    for (std::size_t i = 0; i < layers.size(); ++i) {
        VoiceSlot& voice = layers[i].legatoSource != nullptr ? *layers[i].legatoSource : *claimed[i];
        commands_[count++] = layers[i].legatoSource != nullptr ? handOver(frame, note, layers[i])
                                                               : start(voice, frame, note, layers[i]);
        if (voice.extras) {
            commands_[count++] = {voice.updated, ExtendVoice{voice.handle, *voice.extras}};
        }
        if (note.keyless) {
            release(frame, voice);
        }
    }
    outbox_.sendNote({commands_.data(), count}, endingsOf(layers));
    ++nextNote_;
}

void Voices::assign(VoiceSlot& voice, Frame frame, const Note& note, const Layer& layer) noexcept {
    voice.channel = note.channel;
    voice.key = note.key;
    voice.velocity = note.velocity;
    voice.note = nextNote_;
    voice.updated = frame;
    voice.tone = layer.tone;
    if (voice.tone.edit != nullptr) {
        voice.tone.edit->slot = voice.handle.slot;
    }
    voice.inputs = layer.tone.inputs();
    voice.params = layer.params;
    voice.extras = layer.extras;
    table_.file(voice);
    stealQueue_.add(voice, frame);
}

Command Voices::start(VoiceSlot& voice, Frame frame, const Note& note, const Layer& layer) noexcept {
    voice.start = voice.attack = frame;
    voice.release = kNever;
    voice.sample = layer.tone.region->sample;
    voice.bank = channels_[note.channel].program.bank;
    voice.reserved = endingsOf(layer);
    voice.exclusiveClass = layer.exclusiveClass;
    voice.unloopedLength = layer.window.loop == LoopMode::None ? layer.window.end - layer.window.start : 0;
    assign(voice, frame, note, layer);
    if (observer_ != nullptr) {
        observer_->onVoiceStart(voice);
    }
    return {frame, StartVoice{voice.handle, layer.window, outbox_.audibleParams(voice), layer.glide,
                              interpolations_[note.channel], channels_[note.channel].source, note.key,
                              layer.tone.path}};
}

Command Voices::handOver(Frame frame, const Note& note, const Layer& layer) noexcept {
    VoiceSlot& voice = *layer.legatoSource;
    frame = std::max(frame, voice.updated);
    if (note.retrigger) {
        voice.attack = frame;
    }
    assign(voice, frame, note, layer);
    if (observer_ != nullptr) {
        observer_->onLegato(voice, frame);
    }
    return {frame,
            LegatoVoice{voice.handle, outbox_.audibleParams(voice), layer.glide, note.key, note.retrigger}};
}

void Voices::keep(Frame frame, VoiceSlot& voice, VoiceState pedal) noexcept {
    table_.move(voice, pedal);
    if (observer_ != nullptr) {
        observer_->onKeyUp(voice, frame);
    }
}

void Voices::end(Frame frame, VoiceSlot& voice, VoiceState state) noexcept {
    table_.move(voice, state);
    if (observer_ != nullptr) {
        observer_->onVoiceEnd(voice, frame);
    }
}

void Voices::release(Frame frame, VoiceSlot& voice) noexcept {
    if (!voice.tone.oneShot) {
        voice.release = std::max(frame, voice.start + minNoteFrames_);
        outbox_.sendEnding(voice, {voice.release, ReleaseVoice{voice.handle}});
    }
    end(frame, voice, VoiceState::Released);
    stealQueue_.review(voice, frame);
}

void Voices::makeRoom(Frame frame, const Note& note, std::span<const Layer> layers) noexcept {
    const VoiceTable::ClassList& voices = table_.exclusive(note.channel);
    for (const Layer& layer : layers) {
        if (layer.exclusiveClass != 0 && layer.exclusiveClass != Layer::kDisplaceable) {
            voices.forEach([&](VoiceSlot& voice) {
                if (voice.exclusiveClass == layer.exclusiveClass) {
                    choke(frame, voice, kChokeTime);
                }
            });
        }
        if (layer.tone.region->detail == nullptr) {
            continue;
        }
        while (VoiceSlot* voice = nextDisplaced(voices, note, layer, layers)) {
            const banks::Endings& own = voice->tone.region->detail->endings;
            choke(frame, *voice,
                  own.seconds ? 1200 * std::log2(std::clamp(*own.seconds, 0.002F, 100.0F))
                              : voice->params.volumeEnvelope.release,
                  own.steepness);
        }
    }
}

void Voices::choke(Frame frame, VoiceSlot& voice, Timecents time, float steepness) noexcept {
    const Frame from = std::max(frame, voice.start);
    outbox_.sendEnding(voice, {from, FadeVoice{voice.handle, time, steepness}});
    voice.release = std::min(voice.release, from);
    table_.leaveClass(voice);
    end(frame, voice, VoiceState::Released);
    stealQueue_.review(voice, frame);
}

void Voices::fade(Frame frame, VoiceSlot& voice) noexcept {
    const Frame from = std::max(frame, voice.start);
    outbox_.sendEnding(voice, {from, FadeVoice{voice.handle, kFadeTime}});
    outbox_.forget(voice);
    voice.release = std::min(voice.release, from);
    end(frame, voice, VoiceState::Fading);
    stealQueue_.remove(voice);
}

void Voices::stealDownTo(Frame frame, int count) noexcept {
    while (stealQueue_.size() > count) {
        fade(frame, stealQueue_.leastAudible(frame));
    }
}

void Voices::cut(Frame frame, int channel, int key) noexcept {
    table_.forEach(channel, VoiceState::Released, [&](VoiceSlot& voice) {
        if (voice.key == key) {
            fade(frame, voice);
        }
    });
}

void Voices::orphan(Frame frame, int channel) noexcept {
    table_.forEach(channel, VoiceState::Caught, [&](VoiceSlot& voice) { release(frame, voice); });
    table_.forEach(channel, VoiceState::Released,
                   [&](VoiceSlot& voice) { table_.move(voice, VoiceState::Orphaned); });
}

Frame Voices::silence(Frame frame, int channel) noexcept {
    Frame faded = frame;
    table_.forEach(channel, VoiceState::Orphaned, [&](VoiceSlot& voice) {
        fade(frame, voice);
        faded = frame + std::llround(std::exp2(kFadeTime / 1200) * sampleRate_);
    });
    return faded;
}

void Voices::update(Frame frame, VoiceSlot& voice) noexcept {
    const Channel& channel = channels_[voice.channel];
    VoiceParams params;
    bool extrasChanged = false;
    if (const banks::RegionDetail* detail = voice.tone.region->detail) {
        const DetailedTone detailed(voice.tone, channel);
        params = detailed.params();
        keepEnvelopes(*detail, channel, voice.params, params);
        const std::optional<VoiceExtras> extras = detailed.extras();
        extrasChanged = std::exchange(voice.extras, extras) != extras;
    } else {
        params = paramsOf(voice.tone, channel);
    }
    if (extrasChanged || params != voice.params) {
        voice.params = params;
        outbox_.sendUpdate(voice, frame);
    }
}

void Voices::edit(Frame frame, VoiceSlot& voice, const banks::VoiceEdit& changes) noexcept {
    voice.tone.adopt(changes);
    changes.slot = voice.handle.slot;
    if (voice.state <= VoiceState::Released) {
        voice.inputs = voice.tone.inputs();
        table_.relisten(voice);
        update(frame, voice);
    }
}

void Voices::refresh(Frame frame, int channel) noexcept {
    table_.forEach(channel, VoiceState::Released, [&](VoiceSlot& voice) { update(frame, voice); });
}

void Voices::refresh(Frame frame, int channel, banks::Input input) noexcept {
    if (!table_.mayListen(channel, input)) {
        return;
    }
    table_.forEach(channel, VoiceState::Released, [&](VoiceSlot& voice) {
        if (voice.inputs[static_cast<int>(input)]) {
            update(frame, voice);
        }
    });
}

void Voices::refreshKeyPressure(Frame frame, int channel, int key) noexcept {
    table_.pressed(channel, key).forEach([&](VoiceSlot& voice) { update(frame, voice); });
}

void Voices::retune(Frame frame, int channel) noexcept {
    table_.forEach(channel, VoiceState::Released, [&](VoiceSlot& voice) {
        voice.tone.keyPitch = channels_[channel].pitchOf(voice.tone.tunedKey);
        update(frame, voice);
    });
}

void Voices::setMuted(Frame frame, const ChannelSet& muted) noexcept {
    const ChannelSet changed = muted ^ outbox_.muted();
    outbox_.setMuted(muted);
    for (int channel = 0; channel < kMaxChannels; ++channel) {
        if (changed[channel]) {
            table_.forEach(channel, VoiceState::Orphaned,
                           [&](VoiceSlot& voice) { outbox_.sendUpdate(voice, frame); });
        }
    }
}

void Voices::setSampleRate(Frame frame, double sampleRate) noexcept {
    const auto shift = static_cast<Cents>(1200 * std::log2(sampleRate_ / sampleRate));
    sampleRate_ = sampleRate;
    stealQueue_.setSampleRate(static_cast<float>(sampleRate));
    setMinNoteMs(minNoteMs_);
    for (VoiceSlot& voice : table_.slots()) {
        if (voice.state <= VoiceState::Orphaned) {
            voice.tone.samplePitch += shift;
            voice.params.pitch += shift;
            outbox_.sendUpdate(voice, frame);
        }
    }
}

void Voices::takeReports() noexcept {
    for (Report report; link_.reports.pop(report);) {
        VoiceSlot* voice = table_.find(report.voice);
        if (voice == nullptr) {
            continue;
        }
        if (observer_ != nullptr) {
            observer_->onReport(*voice, report);
        }
        if (report.stage == EnvelopeStage::Finished) {
            free(*voice);
        }
    }
}

void Voices::forgetAll() noexcept {
    takeReports();
    for (VoiceSlot& voice : table_.slots()) {
        if (voice.state != VoiceState::Free) {
            free(voice);
        }
    }
    stealQueue_.rewind();
}

void Voices::free(VoiceSlot& voice) noexcept {
    outbox_.forget(voice);
    stealQueue_.remove(voice);
    table_.move(voice, VoiceState::Free);
}

}  // namespace tutti::midi
