// Starting, listing, reading and changing single voices.
#include <cmath>

#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;
using midi::VoiceState;

namespace {

bool isNote(int key, int velocity) {
    return (key & ~127) == 0 && velocity >= 1 && velocity <= 127;
}

/// Calls `act` under the mutex.
template <class Result = int>
Result withVoice(const FluidVoice* voice, auto act) {
    if (voice == nullptr) {
        return {};
    }
    const engine::Synth::Hold front = voice->synth->engine.hold();
    return attempt(Result{}, act);
}

int isIn(const FluidVoice* voice, VoiceState state) {
    return withVoice(voice, [&] { return voice->state() == state; });
}

/// What a generator fixes, or else what was played.
int fixedOr(const FluidVoice* voice, banks::Gen gen, int FluidVoice::* played) {
    return withVoice(voice, [&] {
        const float fixed = voice->values[static_cast<int>(gen)];
        return fixed >= 0 && fixed <= 127 ? static_cast<int>(fixed) : voice->*played;
    });
}

/// Calls `visit(FluidVoice&)` for each that plays, until that returns false.
int forEachVoice(FluidSynth& synth, auto visit) {
    return attempt(kFailed, [&] {
        const engine::Synth::Hold front = synth.engine.hold();
        synth.core.driver.catchUp();
        for (const midi::VoiceSlot& slot : front->voices().slots()) {
            if (slot.state < VoiceState::Fading && !visit(synth.voices.voiceIn(slot))) {
                break;
            }
        }
        return kOk;
    });
}

}  // namespace

FluidVoice* fluid_synth_alloc_voice(FluidSynth* synth, FluidSample* sample, int channel, int key,
                                    int velocity) {
    if (!hasChannel(synth, channel) || sample == nullptr || sample->frames == nullptr ||
        !isNote(key, velocity)) {
        return nullptr;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    return attempt<FluidVoice*>(nullptr,
                                [&] { return &synth->voices.allocate(*sample, channel, key, velocity); });
}

void fluid_synth_start_voice(FluidSynth* synth, FluidVoice* voice) {
    withVoice(voice != nullptr && voice->synth == synth ? voice : nullptr, [&] {
        synth->voices.start(*voice);
        return kOk;
    });
}

int fluid_synth_start(FluidSynth* synth, unsigned id, FluidPreset* preset, int /*audioChannel*/, int channel,
                      int key, int velocity) {
    if (!hasChannel(synth, channel) || preset == nullptr || !isNote(key, velocity)) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        if (preset->own != nullptr && synth->fonts.idOf(*preset->font) == 0) {
            return fail("a preset can be started only on a synthesizer that has its font");
        }
        synth->voices.play(*preset, id, channel,
                           {static_cast<std::uint8_t>(key), static_cast<float>(velocity)});
        return kOk;
    });
}

int fluid_synth_stop(FluidSynth* synth, unsigned id) {
    if (synth == nullptr) {
        return kFailed;
    }
    return forEachVoice(*synth, [&](const FluidVoice& voice) {
        if (voice.id == id) {
            synth->engine.letGoVoice(voice.inEngine()->handle);
        }
        return true;
    });
}

void fluid_synth_get_voicelist(FluidSynth* synth, FluidVoice** voices, int room, int id) {
    if (synth == nullptr || voices == nullptr || room <= 0) {
        return;
    }
    int count = 0;
    forEachVoice(*synth, [&](FluidVoice& voice) {
        if (id < 0 || voice.id == static_cast<unsigned>(id)) {
            voices[count++] = &voice;
        }
        return count < room;
    });
    if (count < room) {
        voices[count] = nullptr;
    }
}

void fluid_voice_add_mod(FluidVoice* voice, FluidMod* mod, int mode) {
    withVoice(mod != nullptr ? voice : nullptr, [&] {
        voice->detach();
        const std::optional<banks::Modulator> modulator = voice->synth->fonts.modulators().convert(*mod);
        if (modulator && !addModulator(voice->modulators, *modulator, mode, kMostVoiceModulators)) {
            log(kWarning, "a modulator is left out: the voice has 64 already");
        }
        voice->apply();
        return kOk;
    });
}

float fluid_voice_gen_get(FluidVoice* voice, int generator) {
    return withVoice<float>(
        voice, [&] { return generator >= 0 && generator < kGenerators ? voice->values[generator] : 0; });
}

void fluid_voice_gen_set(FluidVoice* voice, int generator, float value) {
    withVoice(generator >= 0 && generator < kGenerators && std::isfinite(value) ? voice : nullptr, [&] {
        constexpr float kFarthest = 1e9F;
        voice->values[generator] = std::clamp(value, -kFarthest, kFarthest);
        return kOk;
    });
}

void fluid_voice_gen_incr(FluidVoice* voice, int generator, float step) {
    fluid_voice_gen_set(voice, generator, fluid_voice_gen_get(voice, generator) + step);
}

void fluid_voice_update_param(FluidVoice* voice, int /*generator*/) {
    withVoice(voice, [&] {
        voice->apply();
        return kOk;
    });
}

void fluid_voice_set_callback(FluidVoice* voice, FluidVoiceWatcher watcher, void* data) {
    withVoice(voice, [&] {
        voice->watcher = watcher;
        voice->watcherData = data;
        voice->synth->voices.watch();
        return kOk;
    });
}

unsigned fluid_voice_get_id(const FluidVoice* voice) {
    return withVoice<unsigned>(voice, [&] { return voice->id; });
}

int fluid_voice_get_channel(const FluidVoice* voice) {
    return withVoice(voice, [&] { return voice->channel; });
}

int fluid_voice_get_key(const FluidVoice* voice) {
    return withVoice(voice, [&] { return voice->key; });
}

int fluid_voice_get_velocity(const FluidVoice* voice) {
    return withVoice(voice, [&] { return voice->velocity; });
}

int fluid_voice_get_actual_key(const FluidVoice* voice) {
    return fixedOr(voice, banks::Gen::FixedKey, &FluidVoice::key);
}

int fluid_voice_get_actual_velocity(const FluidVoice* voice) {
    return fixedOr(voice, banks::Gen::FixedVelocity, &FluidVoice::velocity);
}

int fluid_voice_is_playing(const FluidVoice* voice) {
    return withVoice(voice, [&] { return voice->state() != VoiceState::Free; });
}

int fluid_voice_is_on(const FluidVoice* voice) {
    return isIn(voice, VoiceState::Held);
}

int fluid_voice_is_sustained(const FluidVoice* voice) {
    return isIn(voice, VoiceState::Sustained);
}

int fluid_voice_is_sostenuto(const FluidVoice* voice) {
    return isIn(voice, VoiceState::Caught);
}
