#include "midi/front/layers.h"

#include <cmath>
#include <numeric>

#include "midi/front/detailed_tone.h"
#include "midi/front/xg_sound_effects.h"

namespace tutti::midi {
namespace {

using banks::Control;
using Cause = Strike::Cause;
using Trigger = banks::Conditions::Trigger;

/// 1 to 127, spread evenly by the golden ratio. A song's notes get the same each time that it is played.
std::uint8_t panOfNote(std::uint32_t number) {
    return static_cast<std::uint8_t>(1 + (number * 0x9E3779B9U >> 16) * 127 / 65536);
}

bool isTriggered(const banks::Conditions& conditions, const Strike& strike, const Channel& channel) {
    const Trigger trigger = conditions.trigger;
    switch (strike.cause) {
    case Cause::Key:
    case Cause::LegatoKey:
        return trigger == Trigger::Attack ||
               trigger == (strike.cause == Cause::Key ? Trigger::First : Trigger::Legato);
    case Cause::Controller:
        return std::ranges::any_of(conditions.starters, [&](const banks::ControlRange& range) {
            return range.control == static_cast<Control>(strike.controller) &&
                   range.contains(channel.controllers[strike.controller]);
        });
    default:
        return trigger == (strike.cause == Cause::Release ? Trigger::Release : Trigger::KeyRelease) &&
               (conditions.afterSilence || !strike.diedAway);
    }
}

/// A region counts the notes on all of its keys.
bool hasTurn(const banks::Region& region, const Strike& strike, const KeyHistory& history) {
    const banks::Conditions& conditions = region.detail->conditions;
    if (conditions.turns == 1) {
        return conditions.turn == 1;
    }
    const int count = strike.cause == Cause::Controller
                          ? history.controllerTurns
                          : std::accumulate(history.turns.begin() + region.keys.low,
                                            history.turns.begin() + region.keys.high + 1, 0);
    return std::max(count - 1, 0) % conditions.turns + 1 == conditions.turn;
}

float secondsToBeat(const banks::RegionDetail& detail, const Beat& now, Frame frame, double sampleRate) {
    /// A note that is this little late is on its beat.
    constexpr double kSlackBeats = 0.01;
    const double beats = now.beatsAt(frame, sampleRate);
    const double next = std::ceil((beats - kSlackBeats) / detail.syncBeats) * detail.syncBeats;
    return static_cast<float>(
        std::clamp((next + detail.syncOffset - beats) * 60 / now.perMinute, 0.0, 100.0));
}

}  // namespace

int Layers::translatedKey(int channel, int key) const noexcept {
    const ProgramState& program = channels_[channel].program;
    return program.translatesKeys ? gsEffectKey(program.choice.program, key) : key;
}

int Layers::regionKeyOf(int channel, int key) const noexcept {
    // Past the end of the preset, a transposed key stretches the sample that it had.
    const int own = translatedKey(channel, key);
    const int shifted = channels_[channel].regionKeyOf(own);
    return shifted != own && channels_[channel].program.choice.preset->regionsOn(shifted).empty() ? own
                                                                                                  : shifted;
}

bool Layers::switchesAllow(const Tone& tone, const Channel& channel) noexcept {
    const banks::RegionDetail& detail = *tone.region->detail;
    const auto& wanted = detail.conditions.lastSwitch;
    const std::optional<std::uint8_t> last =
        channel.history.lastSwitch ? channel.history.lastSwitch : detail.preset->firstSwitch;
    return (!wanted || (last && *last >= (*wanted)[0] && *last <= (*wanted)[1])) &&
           std::ranges::all_of(detail.conditions.ranges, [&](const banks::ControlRange& range) {
               return range.control >= Control::Bend ||
                      range.contains(ControlReader(tone, channel).position(range.control));
           });
}

bool Layers::conditionsAllow(const Tone& tone, const Strike& strike, const Beat& now) const noexcept {
    const Channel& channel = channels_[strike.channel];
    const KeyHistory& history = channel.history;
    const banks::Conditions& conditions = tone.region->detail->conditions;
    const auto positionOf = [&](Control control) {
        return control == Control::Chance    ? chanceOf(tone.seed, 0, 0)
               : control == Control::Tempo   ? static_cast<float>(now.perMinute)
               : control == Control::Channel ? static_cast<float>(strike.channel % kPortChannels + 1)
               : control == Control::Program ? static_cast<float>(channel.program.choice.program)
                                             : ControlReader(tone, channel).position(control);
    };
    return isTriggered(conditions, strike, channel) && switchesAllow(tone, channel) &&
           (!conditions.keyDown || history.down[*conditions.keyDown]) &&
           (!conditions.keyUp || !history.down[*conditions.keyUp]) &&
           (!conditions.previousKey ||
            (history.previous && history.previous->key == *conditions.previousKey)) &&
           std::ranges::all_of(conditions.ranges,
                               [&](const banks::ControlRange& range) {
                                   return range.control < Control::Bend ||
                                          range.contains(positionOf(range.control));
                               }) &&
           hasTurn(*tone.region, strike, history);
}

void Layers::predict(const Strike& strike) const noexcept {
    const ProgramState& program = channels_[strike.channel].program;
    if (strike.cause <= Cause::LegatoKey) {
        forEachSample(strike.channel, strike.stroke,
                      [&](const banks::Sample& sample) { prediction(*program.bank, sample); });
    } else if (strike.cause == Cause::Controller) {
        for (const std::uint32_t place : program.choice.preset->detail->controllerRegions) {
            prediction(*program.bank, *program.choice.preset->regions[place].sample);
        }
    }
}

Tone Layers::toneOf(const Strike& strike) const noexcept {
    const Channel& state = channels_[strike.channel];
    const Effects::Route route = effects_.routeOf(strike.channel);
    return {.defaults = state.program.defaults,
            .playedKey = strike.stroke.key,
            .breath = strike.breath,
            .soft = state.isDown(cc::kSoft),
            .path = route.path,
            .delaySend = route.delaySend,
            .randomPan = panOfNote(state.notes),
            .seed = state.notes + (static_cast<std::uint32_t>(strike.channel) << 24),
            .heldSeconds = strike.heldSeconds};
}

std::span<Layer> Layers::findHosted(const Strike& strike, std::size_t most) noexcept {
    const Channel& state = channels_[strike.channel];
    const auto [key, velocity] = strike.stroke;
    std::size_t count = 0;
    for (const banks::VoiceEdit* edit :
         state.program.choice.preset->host->strike(strike.channel, key, velocity)) {
        if (count < most) {
            Tone& tone = layers_[count].tone = toneOf(strike);
            tone.adopt(*edit);
            tone.strike(key, state.regionKeyOf(key), velocity, state);
            count += prepare(layers_[count], state) ? 1 : 0;
        }
    }
    return {layers_.data(), count};
}

std::span<Layer> Layers::find(const Strike& strike, std::size_t most) noexcept {
    const Channel& state = channels_[strike.channel];
    const banks::Preset* preset = state.program.choice.preset;
    if (preset == nullptr || prediction) {
        if (preset != nullptr) {
            predict(strike);
        }
        return {};
    }
    if (preset->host != nullptr) {
        return findHosted(strike, most);
    }
    const bool byController = strike.cause == Cause::Controller;
    const int key = translatedKey(strike.channel, strike.stroke.key);
    const int regionKey = regionKeyOf(strike.channel, strike.stroke.key);
    const Beat now = preset->detail != nullptr && preset->detail->usesTempo ? beat.now() : Beat{};
    Tone tone = toneOf(strike);
    std::size_t count = 0;
    int tried = 0;
    for (const std::uint32_t place :
         byController ? preset->detail->controllerRegions : preset->regionsOn(regionKey)) {
        tone.region = &preset->regions[place];
        const banks::RegionDetail* detail = tone.region->detail;
        const bool borrows =
            detail != nullptr && detail->conditions.previousVelocity && state.history.previous;
        const float velocity = borrows ? state.history.previous->velocity : strike.stroke.velocity;
        if (!byController && !tone.region->velocities.contains(std::max(static_cast<int>(velocity), 1))) {
            continue;
        }
        // A controller has no key, and plays the sample as it is.
        const int root = byController ? static_cast<int>(std::clamp(detail->rootKey, 0.0F, 127.0F)) : 0;
        tone.strike(byController ? root : key, byController ? root : regionKey, velocity, state);
        if (detail != nullptr) {
            if (!conditionsAllow(tone, strike, now)) {
                continue;
            }
            tone.oneShot = detail->endings.oneShot || strike.cause > Cause::LegatoKey;
            tone.waitSeconds =
                detail->syncBeats > 0 ? secondsToBeat(*detail, now, strike.frame, sampleRate) : 0;
        }
        // Those with nothing to play count too, since finding that out takes as long.
        if (++tried > kMaxNoteVoices || count == most) {
            break;
        }
        layers_[count].tone = tone;
        count += prepare(layers_[count], state) ? 1 : 0;
    }
    return {layers_.data(), count};
}

/// Works out the rest of a layer from its region and its key. False if it has nothing to play.
bool Layers::prepare(Layer& layer, const Channel& channel) const noexcept {
    Tone& tone = layer.tone;
    const banks::Sample& sample = *tone.region->sample;
    tone.data = sample.data();
    if (tone.data == nullptr) {
        return false;
    }
    tone.samplePitch = static_cast<Cents>(
        1200 * std::log2((tone.data->rate != 0 ? tone.data->rate : sample.rate) / sampleRate) +
        sample.correction);
    std::optional<SampleWindow> window;
    if (tone.region->detail != nullptr) {
        const DetailedTone detailed(tone, channel);
        window = detailed.window(tone.oneShot);
        layer.params = detailed.params();
        layer.extras = detailed.extras();
        layer.exclusiveClass = tone.region->detail->endings.canBeDisplaced() ? Layer::kDisplaceable : 0;
    } else {
        const GeneratorValues values = generatorsOf(tone, channel);
        window = windowOf(tone, values);
        layer.params = paramsOf(tone, channel, values);
        layer.extras.reset();
        layer.exclusiveClass = tone.region->value(banks::Gen::ExclusiveClass);
    }
    if (const auto group =
            channel.playsDrums() ? channel.drum(tone.playedKey, Part::kDrumGroup) : std::nullopt) {
        layer.exclusiveClass = *group;
    }
    layer.window = window.value_or(SampleWindow{});
    layer.glide = {};
    layer.legatoSource = nullptr;
    return window.has_value();
}

}  // namespace tutti::midi
