// The synthesizer's life and its parameters.
#include "hosts/fluidsynth/synth.h"

#include <numeric>

#include "hosts/shell/fluidsynth_terms.h"

using namespace tutti;
using namespace tutti::fluid;
using engine::Param;

namespace {

/// synth.portamento-time's choice for each of FluidSynth's numbers, and the reverse.
constexpr int kPortamentoTimes[] = {0, 2, 1};

FluidSynth::Layout layoutOf(FluidSettings& settings) {
    const int ports = (settings.whole("synth.midi-channels") + midi::kPortChannels - 1) / midi::kPortChannels;
    settings.setNumber(*findRow("synth.midi-channels"), ports * midi::kPortChannels);
    return {ports * midi::kPortChannels, settings.whole("synth.audio-channels"),
            settings.whole("synth.audio-groups"), settings.whole("synth.effects-groups")};
}

engine::Settings coreSettings(FluidSettings& settings, const FluidSynth::Layout& layout) {
    engine::Settings own = settings.forEngine();
    own.setNumber(Param::MidiChannels, layout.midiChannels);
    own.setNumber(Param::AudioChannels, layout.outputs());
    return own;
}

}  // namespace

int FluidSynth::Layout::outputs() const noexcept {
    return std::min({std::lcm(audioGroups, effectGroups), midiChannels,
                     static_cast<int>(engine::parameter(Param::AudioChannels).maximum)});
}

FluidSynth::FluidSynth(FluidSettings& from)
    : settings(from.shared_from_this()),
      layout(layoutOf(from)),
      core(coreSettings(from, layout), engine::Driver::Mode::AnyPace, layout.effectGroups),
      scratch(6 * layout.outputs() * kPieceFrames) {
    engine.setDrumPorts(1);
    for (std::size_t start = 0; start < scratch.size(); start += kPieceFrames) {
        scratchChannels.push_back(&scratch[start]);
    }
}

void FluidSynth::set(Param id, double value, int group) {
    if (value > engine.highest(id) && id == Param::Polyphony) {
        log(kWarning,
            "the polyphony cannot be raised that far while running; set synth.polyphony at the start");
    }
    engine.set(id, value, kNow, group);
}

void FluidSynth::setSampleRate(double sampleRate) {
    const std::scoped_lock lock(gate);
    if (sampleRate != engine.sampleRate()) {
        core.setSampleRate(sampleRate);
    }
}

FluidSynth* new_fluid_synth(FluidSettings* settings) {
    if (settings == nullptr) {
        return nullptr;
    }
    return attempt<FluidSynth*>(nullptr, [&] {
        settings->warnOfIgnored();
        const auto synth = std::make_shared<FluidSynth>(*settings);
        settings->attach(synth);
        synth->self = synth;
        return synth.get();
    });
}

void delete_fluid_synth(FluidSynth* synth) {
    if (synth != nullptr) {
        const std::shared_ptr<FluidSynth> last = std::move(synth->self);
        attempt(kFailed, [&] {
            synth->voices.close();
            synth->fonts.close();
            return kOk;
        });
    }
}

FluidSettings* fluid_synth_get_settings(FluidSynth* synth) {
    return synth != nullptr ? synth->settings.get() : nullptr;
}

// It has been empty since version 2.0.2.
const char* fluid_synth_error(FluidSynth* /*synth*/) {
    return "";
}

double fluid_synth_get_cpu_load(FluidSynth* synth) {
    return synth != nullptr ? 100 * synth->engine.monitor().load() : 0;
}

int fluid_synth_count_midi_channels(FluidSynth* synth) {
    return synth != nullptr ? synth->layout.midiChannels : 0;
}

int fluid_synth_count_audio_channels(FluidSynth* synth) {
    return synth != nullptr ? synth->layout.audioChannels : 0;
}

int fluid_synth_count_audio_groups(FluidSynth* synth) {
    return synth != nullptr ? synth->layout.audioGroups : 0;
}

int fluid_synth_count_effects_channels(FluidSynth* synth) {
    return synth != nullptr ? 2 : 0;
}

int fluid_synth_count_effects_groups(FluidSynth* synth) {
    return synth != nullptr ? synth->layout.effectGroups : 0;
}

int fluid_synth_get_internal_bufsize(FluidSynth* /*synth*/) {
    return kBlockFrames;
}

void fluid_synth_set_sample_rate(FluidSynth* synth, float rate) {
    attempt(kFailed, [&] {
        if (synth != nullptr) {
            synth->setSampleRate(engine::parameter(Param::SampleRate).clamp(rate));
        }
        return kOk;
    });
}

void fluid_synth_set_gain(FluidSynth* synth, float gain) {
    if (synth != nullptr) {
        synth->set(Param::Gain, gain);
    }
}

float fluid_synth_get_gain(FluidSynth* synth) {
    return synth != nullptr ? static_cast<float>(synth->engine.get(Param::Gain)) : 0;
}

int fluid_synth_set_polyphony(FluidSynth* synth, int voices) {
    if (synth == nullptr || engine::parameter(Param::Polyphony).clamp(voices) != voices) {
        return kFailed;
    }
    synth->set(Param::Polyphony, voices);
    return kOk;
}

int fluid_synth_get_polyphony(FluidSynth* synth) {
    return synth != nullptr ? static_cast<int>(synth->engine.get(Param::Polyphony)) : kFailed;
}

int fluid_synth_get_active_voice_count(FluidSynth* synth) {
    return synth != nullptr ? synth->engine.activeVoices() : kFailed;
}

int fluid_synth_set_interp_method(FluidSynth* synth, int channel, int order) {
    if (synth == nullptr || (channel != kAll && !synth->has(channel))) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        const Interpolation method = shell::interpolationOfOrder(order);
        if (method == Interpolation::Sinc) {
            synth->engine.prepareSinc();
        }
        synth->engine.setInterpolation(channel, method);
        return kOk;
    });
}

int fluid_synth_set_portamento_time_mode(FluidSynth* synth, int mode) {
    return result(synth != nullptr && mode >= 0 && mode < std::ssize(kPortamentoTimes) &&
                  synth->engine.set(Param::PortamentoTime, kPortamentoTimes[mode]));
}

int fluid_synth_get_portamento_time_mode(FluidSynth* synth, int* mode) {
    return synth != nullptr
               ? give(mode, kPortamentoTimes[static_cast<int>(synth->engine.get(Param::PortamentoTime))])
               : kFailed;
}

int fluid_synth_set_custom_filter(FluidSynth* synth, int type, int /*flags*/) {
    return synth == nullptr ? kFailed : type == 0 ? kOk : fail("a voice has no second filter in Tutti");
}
