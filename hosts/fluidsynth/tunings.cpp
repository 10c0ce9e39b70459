#include <cstdio>

#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

constexpr int kNumbers = 128;

/// Equal temperament.
tutti_tuning tuningCalled(const char* name) {
    tutti_tuning tuning{};
    std::snprintf(tuning.name, sizeof tuning.name, "%s", name);
    for (int key = 0; key < kNumbers; ++key) {
        tuning.cents[key] = static_cast<float>(100 * key);
    }
    return tuning;
}

float keptSounding(double cents) {
    return static_cast<float>(std::clamp<double>(cents, 0, midi::Tuning::kHighestPitch));
}

int storeTuning(FluidSynth* synth, int bank, int program, const tutti_tuning& tuning, int retune) {
    if (synth == nullptr) {
        return kFailed;
    }
    if (bank == 0 && program == 0) {  // a program expects it to be heard only where it activates it
        synth->engine.startUntuned();
    }
    const tutti_status status = tutti_set_tuning(&synth->core, bank, program, &tuning, retune != 0);
    return status == TUTTI_ERROR_FULL ? fail("Tutti has room for 256 tunings") : result(status);
}

}  // namespace

int fluid_synth_activate_key_tuning(FluidSynth* synth, int bank, int program, const char* name,
                                    const double* cents, int retune) {
    if (name == nullptr) {
        return kFailed;
    }
    tutti_tuning tuning = tuningCalled(name);
    if (cents != nullptr) {
        std::transform(cents, cents + kNumbers, tuning.cents, keptSounding);
    }
    return storeTuning(synth, bank, program, tuning, retune);
}

int fluid_synth_activate_octave_tuning(FluidSynth* synth, int bank, int program, const char* name,
                                       const double* offsets, int retune) {
    if (name == nullptr || offsets == nullptr) {
        return kFailed;
    }
    tutti_tuning tuning = tuningCalled(name);
    for (int key = 0; key < kNumbers; ++key) {
        tuning.cents[key] = keptSounding(100 * key + offsets[key % 12]);
    }
    return storeTuning(synth, bank, program, tuning, retune);
}

int fluid_synth_tune_notes(FluidSynth* synth, int bank, int program, int count, const int* keys,
                           const double* cents, int retune) {
    if (synth == nullptr || count <= 0 || keys == nullptr || cents == nullptr) {
        return kFailed;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    tutti_tuning tuning = tuningCalled("Unnamed");
    tutti_get_tuning(&synth->core, bank, program, &tuning);
    for (int i = 0; i < count; ++i) {
        if (keys[i] >= 0 && keys[i] < kNumbers) {
            tuning.cents[keys[i]] = keptSounding(cents[i]);
        }
    }
    return storeTuning(synth, bank, program, tuning, retune);
}

int fluid_synth_activate_tuning(FluidSynth* synth, int channel, int bank, int program, int retune) {
    return result(hasChannel(synth, channel) && bank >= 0 &&
                  tutti_select_tuning(&synth->core, channel, bank, program, retune != 0) == TUTTI_OK);
}

int fluid_synth_deactivate_tuning(FluidSynth* synth, int channel, int retune) {
    return hasChannel(synth, channel) ? result(tutti_select_tuning(&synth->core, channel, -1, 0, retune != 0))
                                      : kFailed;
}

void fluid_synth_tuning_iteration_start(FluidSynth* synth) {
    if (synth != nullptr) {
        const engine::Synth::Hold front = synth->engine.hold();
        synth->nextTuning = 0;
    }
}

int fluid_synth_tuning_iteration_next(FluidSynth* synth, int* bank, int* program) {
    if (synth == nullptr || bank == nullptr || program == nullptr) {
        return 0;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    while (synth->nextTuning < kNumbers * kNumbers) {
        if (const int number = synth->nextTuning++;
            front->tunings().listed(number / kNumbers, number % kNumbers)) {
            *bank = number / kNumbers;
            *program = number % kNumbers;
            return 1;
        }
    }
    return 0;
}

int fluid_synth_tuning_dump(FluidSynth* synth, int bank, int program, char* name, int size, double* cents) {
    tutti_tuning tuning;
    if (synth == nullptr || tutti_get_tuning(&synth->core, bank, program, &tuning) != TUTTI_OK) {
        return kFailed;
    }
    if (name != nullptr && size > 0) {
        std::snprintf(name, size, "%s", tuning.name);
    }
    if (cents != nullptr) {
        std::ranges::copy(tuning.cents, cents);
    }
    return kOk;
}
