#include "midi/front/notes.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "midi/front/audibility.h"

namespace tutti::midi {
namespace {

/// A host's note that has died away and is this old will get no note-off any more.
constexpr double kLostSeconds = 4;

bool glides(PortamentoMode mode, bool legato) {
    return mode == PortamentoMode::EachNote || legato == (mode == PortamentoMode::LegatoOnly);
}

bool takesNote(const Channel& channel, int key, int velocity) {
    const auto& values = channel.values;
    const Tuning* tuning = channel.playedTuning();
    return key >= values[Part::kLowKey] && key <= values[Part::kHighKey] &&
           velocity >= values[Part::kLowVelocity] && velocity <= values[Part::kHighVelocity] &&
           (tuning == nullptr || tuning->pitches[key] >= 0) &&
           (!channel.playsDrums() || channel.drum(key, Part::kDrumTakesOn) != 0);
}

}  // namespace

void Notes::on(Frame frame, int channel, int key, float velocity, Origin origin) noexcept {
    Channel& state = channels_[channel];
    velocity = std::min<float>(velocity + std::exchange(state.velocityFraction, 0), kHighestValue);
    if (!takesNote(state, key, static_cast<int>(velocity))) {
        return;
    }
    Strikes& strikes = state.strikes[key];
    const auto now = static_cast<std::uint32_t>(frame);
    if (origin == Origin::Host && now - strikes.frame > kLostSeconds * layers_.sampleRate &&
        hasDiedAway(frame, channel, key)) {
        strikes.count = 0;  // or one lost note-off would hold up all later ones
    }
    strikes = {now,
               static_cast<std::uint8_t>(origin >= Origin::Call ? 1 : std::min(strikes.count + 1, UINT8_MAX)),
               strikes.frame != now};

    const KeyStack::Stroke stroke{static_cast<std::uint8_t>(key), shapedVelocity(state, velocity)};
    const std::optional<int> heldKey =
        state.keys.empty() ? std::nullopt : std::optional<int>(state.keys.newest().key);
    state.keys.press(stroke);
    triggers_.keyDown(channel, key);
    if (waitsForBreath(channel)) {
        return;
    }
    if (!waits_ || !mustWait(channel, stroke)) {
        play(frame, channel, stroke, transitionFrom(channel, heldKey));
    } else if (waiting_.size() < WaitingNotes::static_capacity) {
        waiting_.push_back({frame, channel, stroke});
    }
}

bool Notes::hasDiedAway(Frame frame, int channel, int key) const noexcept {
    bool ended = true;
    voices_.table().held(channel, key).forEach([&](const VoiceSlot& voice) {
        ended = ended && hasEnded(voice, frame, static_cast<float>(layers_.sampleRate));
    });
    return ended;
}

float Notes::shapedVelocity(const Channel& channel, float velocity) const noexcept {
    if (options.velocityCurve != 0) {
        velocity = kHighestValue * std::pow(velocity / kHighestValue, std::exp2(-2 * options.velocityCurve));
    }
    const float sensed = velocity * static_cast<float>(channel.values[Part::kVelocityDepth]) / 64 +
                         static_cast<float>(2 * (channel.values[Part::kVelocityOffset] - 64));
    return std::clamp<float>(sensed, std::min(velocity, 1.0F), kHighestValue);
}

bool Notes::isSpent(Frame frame, int channel, int key, Origin origin, bool unpaired) noexcept {
    /// By how much a note on a cable may overlap the next. After that its note-off is more likely lost.
    constexpr double kCableOverlapSeconds = 0.1;
    Strikes& strikes = channels_[channel].strikes[key];
    const int owed = std::exchange(strikes.count, 0);
    if (owed <= 1 || origin >= Origin::Call) {
        return false;
    }
    // Drums ring on beside each other, and each has its note-off.
    int held = 0;
    std::optional<std::uint64_t> last;
    voices_.table().held(channel, key).forEach([&](const VoiceSlot& voice) {
        held += std::exchange(last, voice.note) != voice.note ? 1 : 0;
    });

    // Even where note-offs are missing, one on the frame of the last note-on is that of the note before.
    const std::uint32_t since = static_cast<std::uint32_t>(frame) - strikes.frame;
    const bool pairs =
        (!unpaired && origin != Origin::Cable) ||
        (strikes.staggered && since <= (unpaired ? 0 : kCableOverlapSeconds * layers_.sampleRate));
    strikes.count = static_cast<std::uint8_t>(pairs ? owed - 1 : 0);
    strikes.staggered = false;
    return pairs && owed > std::max(held, 1);
}

void Notes::off(Frame frame, int channel, int key, Origin origin, bool unpaired) noexcept {
    Channel& state = channels_[channel];
    state.velocityFraction = 0;
    const VoiceTable::HeldList& held = voices_.table().held(channel, key);
    if (isSpent(frame, channel, key, origin, unpaired)) {
        return;
    }
    for (WaitingNote& note : waiting_) {
        note.end = note.channel == channel && note.stroke.key == key && !note.end
                       ? std::max(frame, note.frame)
                       : note.end;
    }
    if (state.playsDrums() && state.drum(key, Part::kDrumTakesOff) == 0 && !held.empty() &&
        !isEndless(*held.front())) {
        triggers_.keyUp(frame, channel, key);
        return state.keys.lift(key);
    }
    KeyStack& keys = state.keys;
    const bool wasNewest = !keys.empty() && keys.newest().key == key;
    keys.lift(key);
    if (wasNewest && !keys.empty() && playsMono(channel) && !waitsForBreath(channel)) {
        play(frame, channel, keys.newest(), transitionFrom(channel, key));
    }
    if (origin == Origin::Call) {
        letGoKey(frame, channel, key);
    } else if (!held.empty()) {
        const std::uint64_t oldest = held.front()->note;
        while (!held.empty() && held.front()->note == oldest) {
            letGo(frame, *held.front());
        }
    }
    triggers_.keyUp(frame, channel, key);
}

void Notes::allOff(Frame frame, int channel) noexcept {
    channels_[channel].forgetKeys();
    dropWaiting(channel);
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
    triggers_.pedalUp(frame, channel);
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
    ++channels_[channel].notes;
    if (transition.legatoFrom == stroke.key) {
        transition.legatoFrom.reset();
    }
    if (!transition.legatoFrom && voices_.crowdsOut(frame, channel, stroke.velocity)) {
        return;
    }
    const BreathMode& breath = modes_.articulation(channel).breath;
    triggers_.beginNote(channel, stroke.key);
    const std::span<Layer> layers = layers_.find(
        {.frame = frame,
         .channel = channel,
         .stroke = stroke,
         .cause = triggers_.isLegato(channel, stroke.key) ? Strike::Cause::LegatoKey : Strike::Cause::Key,
         .breath = playsMono(channel) ? breath.mono : breath.poly},
        voices_.mostOfOneNote());
    triggers_.endNote(channel, stroke, !layers.empty());
    if (transition.legatoFrom && transition.inherits) {
        findLegatoSources(frame, channel, *transition.legatoFrom, layers);
    }
    if (!voices_.admit(layers)) {
        return;
    }
    makeWay(frame, channel, stroke.key);
    if (transition.glideFrom) {
        addGlides(channels_[channel], *transition.glideFrom, layers);
    }
    voices_.play(frame,
                 {static_cast<std::uint8_t>(channel), stroke.key, stroke.velocity, transition.retrigger},
                 layers);
    if (transition.legatoFrom) {
        voices_.table().held(channel, *transition.legatoFrom).forEach([&](VoiceSlot& voice) {
            voices_.release(frame, voice);
        });
    }
}

void Notes::playApart(Frame frame, int channel, KeyStack::Stroke stroke) noexcept {
    const std::span<Layer> layers =
        layers_.find({.frame = frame, .channel = channel, .stroke = stroke}, voices_.mostOfOneNote());
    if (voices_.admit(layers)) {
        voices_.play(frame, {static_cast<std::uint8_t>(channel), stroke.key, stroke.velocity}, layers);
    }
}

void Notes::makeWay(Frame frame, int channel, int key) noexcept {
    const VoiceTable::HeldList& held = voices_.table().held(channel, key);
    const Channel& state = channels_[channel];
    if (options.cut == NoteOptions::Cut::All ||
        (options.cut == NoteOptions::Cut::Drums && state.playsDrums()) || state.values[Part::kSameKey] == 0) {
        voices_.cut(frame, channel, key);
    }
    // A drum rings on until its own note-off, unless a lost note-off would leave it sounding for ever.
    bool ends = !held.empty() && !state.playsDrums();
    held.forEach([&](const VoiceSlot& voice) { ends = ends || isEndless(voice); });
    if (ends) {
        letGoKey(frame, channel, key);
    }
    if (modes_.isMono(channel)) {
        releaseAllIn(frame, channel, VoiceState::Sustained);
        releaseAllIn(frame, channel, VoiceState::Caught);
    }
}

bool Notes::mustWait(int channel, KeyStack::Stroke stroke) const noexcept {
    bool pending = false;
    layers_.forEachSample(channel, stroke,
                          [&](const banks::Sample& sample) { pending = pending || sample.isPending(); });
    return pending;
}

void Notes::forEachAwaitedSample(const SampleVisitor& visit) const {
    for (const WaitingNote& note : waiting_) {
        layers_.forEachSample(note.channel, note.stroke, [&](const banks::Sample& sample) {
            visit(*channels_[note.channel].program.bank, sample);
        });
    }
}

void Notes::playWaiting(Frame now) noexcept {
    /// A note whose key is up is better left out than played later than this.
    constexpr double kLatestSeconds = 0.25;
    for (auto place = waiting_.begin(); place != waiting_.end();) {
        const WaitingNote note = *place;
        const bool stale =
            note.end && static_cast<double>(now - note.frame) > kLatestSeconds * layers_.sampleRate;
        if (!stale && mustWait(note.channel, note.stroke)) {
            ++place;
            continue;
        }
        place = waiting_.erase(place);
        if (!stale) {
            const Frame start = std::max(note.frame, now);
            play(start, note.channel, note.stroke, {});
            if (note.end) {
                letGoKey(start + (*note.end - note.frame), note.channel, note.stroke.key);
            }
        }
    }
}

void Notes::dropWaiting(int channel) noexcept {
    waiting_.erase(std::remove_if(waiting_.begin(), waiting_.end(),
                                  [&](const WaitingNote& note) { return note.channel == channel; }),
                   waiting_.end());
}

void Notes::findLegatoSources(Frame frame, int channel, int key, std::span<Layer> layers) const noexcept {
    voices_.table().held(channel, key).forEach([&](VoiceSlot& voice) {
        const auto layer = std::ranges::find_if(layers, [&](const Layer& each) {
            return each.tone.region == voice.tone.region && each.tone.path == voice.tone.path;
        });
        if (layer != layers.end() && !hasEnded(voice, frame, static_cast<float>(layers_.sampleRate))) {
            layer->legatoSource = &voice;
        }
    });
}

void Notes::addGlides(const Channel& channel, int fromKey, std::span<Layer> layers) const noexcept {
    const auto frames = static_cast<std::int32_t>(
        std::lround(channel.portamentoSeconds(options.portamentoTime) * layers_.sampleRate));
    if (frames == 0) {
        return;
    }
    for (Layer& layer : layers) {
        Tone before = layer.tone;
        before.strike(fromKey, channel.regionKeyOf(fromKey), before.velocity, channel);
        layer.glide = {paramsOf(before, channel).pitch - layer.params.pitch, frames};
    }
}

void Notes::letGo(Frame frame, VoiceSlot& voice) noexcept {
    const Channel& channel = channels_[voice.channel];
    if (channel.manager != nullptr && !voice.tone.lastExpression) {
        voice.tone.lastExpression = channel.expression();
    }
    const banks::RegionDetail* detail = voice.tone.region->detail;
    if (channel.isDown(cc::kSostenuto) && (detail == nullptr || detail->endings.sostenuto) &&
        voice.note < channel.sostenutoLimit) {
        voices_.keep(frame, voice, VoiceState::Caught);
    } else if (channel.isDown(cc::kSustain) && (detail == nullptr || detail->endings.sustain)) {
        voices_.keep(frame, voice, VoiceState::Sustained);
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
