// The reverb and the chorus, of one group or of all.
#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;
using engine::Param;

namespace {

static_assert(kAll == kEveryGroup);

bool hasGroup(const FluidSynth* synth, int group) {
    return synth != nullptr && group >= kAll && group < synth->layout.effectGroups;
}

int setEffect(FluidSynth* synth, int group, Param id, double value) {
    // Programs pass their knobs as floats, which may lie a little outside the range.
    const double nearest = engine::parameter(id).clamp(value);
    return result(hasGroup(synth, group) && std::abs(nearest - value) < 1e-6 &&
                  synth->engine.set(id, nearest, kNow, group));
}

/// Sets those that are in range, and fails if any is not.
int setEffects(FluidSynth* synth, std::initializer_list<std::pair<Param, double>> values) {
    int outcome = kOk;
    for (const auto& [id, value] : values) {
        outcome = std::min(outcome, setEffect(synth, kAll, id, value));
    }
    return outcome;
}

int giveEffect(FluidSynth* synth, int group, Param id, auto* value) {
    return hasGroup(synth, group) ? give(value, synth->engine.get(id, group)) : kFailed;
}

template <class Value>
Value effectOfAll(FluidSynth* synth, Param id) {
    Value value = 0;
    giveEffect(synth, kAll, id, &value);
    return value;
}

}  // namespace

int fluid_synth_reverb_on(FluidSynth* synth, int group, int on) {
    return setEffect(synth, group, Param::ReverbActive, on != 0);
}

int fluid_synth_chorus_on(FluidSynth* synth, int group, int on) {
    return setEffect(synth, group, Param::ChorusActive, on != 0);
}

void fluid_synth_set_reverb_on(FluidSynth* synth, int on) {
    fluid_synth_reverb_on(synth, kAll, on);
}

void fluid_synth_set_chorus_on(FluidSynth* synth, int on) {
    fluid_synth_chorus_on(synth, kAll, on);
}

int fluid_synth_set_reverb(FluidSynth* synth, double roomSize, double damping, double width, double level) {
    return setEffects(synth, {{Param::ReverbRoomSize, roomSize},
                              {Param::ReverbDamp, damping},
                              {Param::ReverbWidth, width},
                              {Param::ReverbLevel, level}});
}

int fluid_synth_set_chorus(FluidSynth* synth, int voices, double level, double speed, double depth,
                           int waveform) {
    return setEffects(synth, {{Param::ChorusVoices, voices},
                              {Param::ChorusLevel, level},
                              {Param::ChorusSpeed, speed},
                              {Param::ChorusDepth, depth},
                              {Param::ChorusWaveform, waveform}});
}

int fluid_synth_set_reverb_roomsize(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ReverbRoomSize, value);
}

int fluid_synth_set_reverb_group_roomsize(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ReverbRoomSize, value);
}

double fluid_synth_get_reverb_roomsize(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ReverbRoomSize);
}

int fluid_synth_get_reverb_group_roomsize(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ReverbRoomSize, value);
}

int fluid_synth_set_reverb_damp(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ReverbDamp, value);
}

int fluid_synth_set_reverb_group_damp(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ReverbDamp, value);
}

double fluid_synth_get_reverb_damp(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ReverbDamp);
}

int fluid_synth_get_reverb_group_damp(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ReverbDamp, value);
}

int fluid_synth_set_reverb_width(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ReverbWidth, value);
}

int fluid_synth_set_reverb_group_width(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ReverbWidth, value);
}

double fluid_synth_get_reverb_width(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ReverbWidth);
}

int fluid_synth_get_reverb_group_width(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ReverbWidth, value);
}

int fluid_synth_set_reverb_level(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ReverbLevel, value);
}

int fluid_synth_set_reverb_group_level(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ReverbLevel, value);
}

double fluid_synth_get_reverb_level(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ReverbLevel);
}

int fluid_synth_get_reverb_group_level(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ReverbLevel, value);
}

int fluid_synth_set_chorus_nr(FluidSynth* synth, int value) {
    return setEffect(synth, kAll, Param::ChorusVoices, value);
}

int fluid_synth_set_chorus_group_nr(FluidSynth* synth, int group, int value) {
    return setEffect(synth, group, Param::ChorusVoices, value);
}

int fluid_synth_get_chorus_nr(FluidSynth* synth) {
    return effectOfAll<int>(synth, Param::ChorusVoices);
}

int fluid_synth_get_chorus_group_nr(FluidSynth* synth, int group, int* value) {
    return giveEffect(synth, group, Param::ChorusVoices, value);
}

int fluid_synth_set_chorus_level(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ChorusLevel, value);
}

int fluid_synth_set_chorus_group_level(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ChorusLevel, value);
}

double fluid_synth_get_chorus_level(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ChorusLevel);
}

int fluid_synth_get_chorus_group_level(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ChorusLevel, value);
}

int fluid_synth_set_chorus_speed(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ChorusSpeed, value);
}

int fluid_synth_set_chorus_group_speed(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ChorusSpeed, value);
}

double fluid_synth_get_chorus_speed(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ChorusSpeed);
}

int fluid_synth_get_chorus_group_speed(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ChorusSpeed, value);
}

int fluid_synth_set_chorus_depth(FluidSynth* synth, double value) {
    return setEffect(synth, kAll, Param::ChorusDepth, value);
}

int fluid_synth_set_chorus_group_depth(FluidSynth* synth, int group, double value) {
    return setEffect(synth, group, Param::ChorusDepth, value);
}

double fluid_synth_get_chorus_depth(FluidSynth* synth) {
    return effectOfAll<double>(synth, Param::ChorusDepth);
}

int fluid_synth_get_chorus_group_depth(FluidSynth* synth, int group, double* value) {
    return giveEffect(synth, group, Param::ChorusDepth, value);
}

int fluid_synth_set_chorus_type(FluidSynth* synth, int value) {
    return setEffect(synth, kAll, Param::ChorusWaveform, value);
}

int fluid_synth_set_chorus_group_type(FluidSynth* synth, int group, int value) {
    return setEffect(synth, group, Param::ChorusWaveform, value);
}

int fluid_synth_get_chorus_type(FluidSynth* synth) {
    return effectOfAll<int>(synth, Param::ChorusWaveform);
}

int fluid_synth_get_chorus_group_type(FluidSynth* synth, int group, int* value) {
    return giveEffect(synth, group, Param::ChorusWaveform, value);
}
