#include "midi/front/notes.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "midi/front/audibility.h"
#include "midi/front/xg_effects.h"

namespace tutti::midi {
namespace {

bool glides(PortamentoMode mode, bool legato) {
    return mode == PortamentoMode::EachNote || legato == (mode == PortamentoMode::LegatoOnly);
}

}  // namespace

void Notes::on(Frame frame, int channel, int key, float velocity) noexcept {
    KeyStack& keys = channels_[channel].keys;
    const KeyStack::Stroke stroke{static_cast<std::uint8_t>(key), velocity};
    const std::optional<int> heldKey = keys.empty() ? std::nullopt : std::optional<int>(keys.newest().key);
    keys.press(stroke);
    if (!waitsForBreath(channel)) {
        play(frame, channel, stroke, transitionFrom(channel, heldKey));
    }
}

void Notes::off(Frame frame, int channel, int key, bool endsKey) noexcept {
    const VoiceTable::HeldList& held = voices_.table().held(channel, key);
    // Sequencers may write a repeated note's start before the end of the one it follows.
    if (VoiceSlot* voice = held.front();
        !endsKey && voice != nullptr && voice->start == frame && std::exchange(voice->overlaps, false)) {
        return;
    }

    KeyStack& keys = channels_[channel].keys;
    const bool wasNewest = !keys.empty() && keys.newest().key == key;
    keys.lift(key);
    if (wasNewest && !keys.empty() && playsMono(channel) && !waitsForBreath(channel)) {
        play(frame, channel, keys.newest(), transitionFrom(channel, key));
    }
    if (endsKey) {
        letGoKey(frame, channel, key);
    } else if (!held.empty()) {
        const std::uint64_t oldest = held.front()->note;
        while (!held.empty() && held.front()->note == oldest) {
            letGo(frame, *held.front());
        }
    }
}

void Notes::allOff(Frame frame, int channel) noexcept {
    channels_[channel].keys.clear();
    voices_.table().inState(channel, VoiceState::Held).forEach([&](VoiceSlot& voice) {
        letGo(frame, voice);
    });
}

void Notes::followPedals(Frame frame, int channel) noexcept {
    if (!channels_[channel].isDown(cc::kSostenuto)) {
        voices_.table().inState(channel, VoiceState::Caught).forEach([&](VoiceSlot& voice) {
            letGo(frame, voice);
        });
    }
    if (!channels_[channel].isDown(cc::kSustain)) {
        releaseAllIn(frame, channel, VoiceState::Sustained);
    }
}

void Notes::followBreath(Frame frame, int channel) noexcept {
    const KeyStack& keys = channels_[channel].keys;
    if (!modes_.articulation(channel).breath.sync || !playsMono(channel) || keys.empty()) {
        return;
    }
    if (waitsForBreath(channel)) {
        letGoKey(frame, channel, keys.newest().key);
    } else {
        play(frame, channel, keys.newest(), transitionFrom(channel, std::nullopt));
    }
}

bool Notes::playsMono(int channel) const noexcept {
    return modes_.isMono(channel) || channels_[channel].isDown(cc::kLegato);
}

bool Notes::waitsForBreath(int channel) const noexcept {
    return modes_.articulation(channel).breath.sync && playsMono(channel) &&
           channels_[channel].controllers[cc::kBreath] == 0;
}

Notes::Transition Notes::transitionFrom(int channel, std::optional<int> heldKey) noexcept {
    Channel& state = channels_[channel];
    const Articulation& articulation = modes_.articulation(channel);
    const std::optional<int> source = std::exchange(state.glideSource, std::nullopt);
    Transition transition;
    if (heldKey && playsMono(channel)) {
        transition.legatoFrom = heldKey;
        transition.inherits = articulation.legato == LegatoMode::MultiRetrigger && !state.playsDrums();
        transition.retrigger = true;
    }
    if (state.playsDrums()) {
        return transition;
    }
    if (source) {
        // Portamento Control moves a note that sounds on its key, without a new attack.
        transition.glideFrom = source;
        if (!transition.legatoFrom) {
            transition.legatoFrom = source;
        }
    } else if (state.isDown(cc::kPortamento) && glides(articulation.portamento, heldKey.has_value())) {
        transition.glideFrom = state.lastKey;
    }
    return transition;
}

void Notes::play(Frame frame, int channel, KeyStack::Stroke stroke, Transition transition) noexcept {
    channels_[channel].lastKey = stroke.key;
    if (transition.legatoFrom == stroke.key) {
        transition.legatoFrom.reset();
    }
    const std::span<Layer> layers = findLayers(channel, stroke);
    if (transition.legatoFrom && transition.inherits) {
        findLegatoSources(frame, channel, *transition.legatoFrom, layers);
    }
    if (!voices_.admit(layers)) {
        return;
    }
    const bool overlaps = makeWay(frame, channel, stroke.key);
    if (transition.glideFrom) {
        addGlides(channels_[channel], *transition.glideFrom, layers);
    }
    voices_.play(
        frame,
        {static_cast<std::uint8_t>(channel), stroke.key, stroke.velocity, overlaps, transition.retrigger},
        layers);
    if (transition.legatoFrom) {
        voices_.table().held(channel, *transition.legatoFrom).forEach([&](VoiceSlot& voice) {
            voices_.release(frame, voice);
        });
    }
}

bool Notes::makeWay(Frame frame, int channel, int key) noexcept {
    const VoiceTable::HeldList& held = voices_.table().held(channel, key);
    const VoiceSlot* earlier = held.back();
    // A drum rings on until its own note-off, unless a lost note-off would leave it sounding for ever.
    bool ends = earlier != nullptr && !channels_[channel].playsDrums();
    held.forEach([&](const VoiceSlot& voice) { ends = ends || isEndless(voice); });
    if (ends) {
        letGoKey(frame, channel, key);
    }
    if (modes_.isMono(channel)) {
        releaseAllIn(frame, channel, VoiceState::Sustained);
        releaseAllIn(frame, channel, VoiceState::Caught);
    }
    return ends && earlier->start < frame;
}

std::span<Layer> Notes::findLayers(int channel, KeyStack::Stroke stroke) noexcept {
    const Channel& state = channels_[channel];
    const ProgramState& program = state.program;
    if (program.choice.preset == nullptr) {
        return {};
    }
    const int key = program.translatesKeys ? gsEffectKey(program.choice.program, stroke.key) : stroke.key;
    const BreathMode& breath = modes_.articulation(channel).breath;
    Tone tone{.playedKey = stroke.key,
              .breath = playsMono(channel) ? breath.mono : breath.poly,
              .soft = state.isDown(cc::kSoft)};
    const std::size_t most = std::min(kMaxNoteVoices, voices_.polyphony());
    std::size_t count = 0;
    int tried = 0;
    const int velocity = std::max(static_cast<int>(stroke.velocity), 1);
    for (const std::uint32_t place : program.choice.preset->regionsOn(key)) {
        tone.region = &program.choice.preset->regions[place];
        if (!tone.region->velocities.contains(velocity)) {
            continue;
        }
        // Those with nothing to play count too, since finding that out takes as long.
        if (++tried > kMaxNoteVoices) {
            break;
        }
        if (prediction_) {
            prediction_(*program.bank, *tone.region->sample);
        } else if (count < most) {
            tone.strike(key, stroke.velocity, state);
            layers_[count].tone = tone;
            count += prepare(layers_[count], state) ? 1 : 0;
        }
    }
    return {layers_.data(), count};
}

/// Works out the rest of a layer from its region and its key. False if it has nothing to play.
bool Notes::prepare(Layer& layer, const Channel& channel) const noexcept {
    Tone& tone = layer.tone;
    const banks::Sample& sample = *tone.region->sample;
    tone.data = sample.data();
    if (tone.data == nullptr) {
        return false;
    }
    tone.samplePitch = static_cast<Cents>(1200 * std::log2(sample.rate / sampleRate_) + sample.correction);
    const GeneratorValues values = generatorsOf(tone, channel);
    const std::optional<SampleWindow> window = windowOf(tone, values);
    if (!window) {
        return false;
    }
    layer.window = *window;
    layer.params = paramsOf(tone, channel, values);
    layer.glide = {};
    layer.legatoSource = nullptr;
    return true;
}

void Notes::findLegatoSources(Frame frame, int channel, int key, std::span<Layer> layers) const noexcept {
    voices_.table().held(channel, key).forEach([&](VoiceSlot& voice) {
        const auto layer = std::ranges::find_if(
            layers, [&](const Layer& each) { return each.tone.region == voice.tone.region; });
        if (layer != layers.end() && !hasEnded(voice, frame, static_cast<float>(sampleRate_))) {
            layer->legatoSource = &voice;
        }
    });
}

void Notes::addGlides(const Channel& channel, int fromKey, std::span<Layer> layers) const noexcept {
    const auto frames = static_cast<std::int32_t>(std::lround(channel.portamentoSeconds() * sampleRate_));
    if (frames == 0) {
        return;
    }
    for (Layer& layer : layers) {
        Tone before = layer.tone;
        before.strike(fromKey, before.velocity, channel);
        layer.glide = {paramsOf(before, channel).pitch - layer.params.pitch, frames};
    }
}

void Notes::letGo(Frame frame, VoiceSlot& voice) noexcept {
    const Channel& channel = channels_[voice.channel];
    if (channel.isDown(cc::kSostenuto) && voice.note < channel.sostenutoLimit) {
        voices_.keep(voice, VoiceState::Caught);
    } else if (channel.isDown(cc::kSustain)) {
        voices_.keep(voice, VoiceState::Sustained);
    } else {
        voices_.release(frame, voice);
    }
}

void Notes::letGoKey(Frame frame, int channel, int key) noexcept {
    voices_.table().held(channel, key).forEach([&](VoiceSlot& voice) { letGo(frame, voice); });
}

void Notes::releaseAllIn(Frame frame, int channel, VoiceState state) noexcept {
    voices_.table().inState(channel, state).forEach([&](VoiceSlot& voice) { voices_.release(frame, voice); });
}

}  // namespace tutti::midi
