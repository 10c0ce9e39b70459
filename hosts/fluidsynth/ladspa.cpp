// As in a FluidSynth that was built without LADSPA: there is no effects unit, so nothing can be done to one.
#include "hosts/fluidsynth/exports.h"

using namespace tutti::fluid;

FluidLadspa* fluid_synth_get_ladspa_fx(FluidSynth* /*synth*/) {
    return nullptr;
}

int fluid_ladspa_is_active(FluidLadspa* /*unit*/) {
    return 0;
}

int fluid_ladspa_activate(FluidLadspa* /*unit*/) {
    return kFailed;
}

int fluid_ladspa_deactivate(FluidLadspa* /*unit*/) {
    return kFailed;
}

int fluid_ladspa_reset(FluidLadspa* /*unit*/) {
    return kFailed;
}

int fluid_ladspa_check(FluidLadspa* /*unit*/, char* /*error*/, int /*size*/) {
    return kFailed;
}

int fluid_ladspa_host_port_exists(FluidLadspa* /*unit*/, const char* /*name*/) {
    return 0;
}

int fluid_ladspa_add_buffer(FluidLadspa* /*unit*/, const char* /*name*/) {
    return kFailed;
}

int fluid_ladspa_buffer_exists(FluidLadspa* /*unit*/, const char* /*name*/) {
    return 0;
}

int fluid_ladspa_add_effect(FluidLadspa* /*unit*/, const char* /*name*/, const char* /*library*/,
                            const char* /*plugin*/) {
    return kFailed;
}

int fluid_ladspa_effect_can_mix(FluidLadspa* /*unit*/, const char* /*name*/) {
    return 0;
}

int fluid_ladspa_effect_set_mix(FluidLadspa* /*unit*/, const char* /*name*/, int /*mix*/, float /*gain*/) {
    return kFailed;
}

int fluid_ladspa_effect_port_exists(FluidLadspa* /*unit*/, const char* /*name*/, const char* /*port*/) {
    return 0;
}

int fluid_ladspa_effect_set_control(FluidLadspa* /*unit*/, const char* /*name*/, const char* /*port*/,
                                    float /*value*/) {
    return kFailed;
}

int fluid_ladspa_effect_link(FluidLadspa* /*unit*/, const char* /*name*/, const char* /*port*/,
                             const char* /*target*/) {
    return kFailed;
}
