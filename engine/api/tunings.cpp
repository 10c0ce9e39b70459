#include <cmath>

#include "engine/api/event_form.h"
#include "engine/api/synth_handle.h"

using namespace tutti;

namespace {

bool namesTuning(int bank, int program) {
    return isWithin(bank, 0, 127) && isWithin(program, 0, 127);
}

bool isPitch(float cents) {
    return std::isfinite(cents) && cents <= midi::Tuning::kHighestPitch;
}

}  // namespace

tutti_status tutti_set_tuning(tutti_synth* synth, int32_t bank, int32_t program, const tutti_tuning* tuning,
                              bool retune) {
    const bool valid =
        namesTuning(bank, program) && tuning != nullptr && std::ranges::all_of(tuning->cents, isPitch);
    return api::withSynth(synth, valid, [&](engine::Synth& own) {
        return own.editTunings([&](midi::Tunings& tunings) {
            midi::Tuning* made = tunings.edit(bank, program);
            if (made == nullptr) {
                return TUTTI_ERROR_FULL;
            }
            made->rename({tuning->name, std::ranges::find(tuning->name, '\0')});
            std::ranges::copy(tuning->cents, made->pitches.begin());
            if (retune) {
                own.retune(*made);
            }
            return TUTTI_OK;
        });
    });
}

tutti_status tutti_get_tuning(tutti_synth* synth, int32_t bank, int32_t program, tutti_tuning* tuning) {
    return api::withSynth(synth, namesTuning(bank, program) && tuning != nullptr, [&](engine::Synth& own) {
        const std::optional<midi::Tuning> found = own.hold()->tunings().listed(bank, program);
        if (!found) {
            return TUTTI_ERROR_NOT_FOUND;
        }
        *tuning = {};
        std::ranges::copy(found->name(), tuning->name);
        std::ranges::copy(found->pitches, tuning->cents);
        return TUTTI_OK;
    });
}

tutti_status tutti_select_tuning(tutti_synth* synth, int32_t channel, int32_t bank, int32_t program,
                                 bool retune) {
    const bool valid = api::isChannel(channel) && (bank == -1 || namesTuning(bank, program));
    return api::withSynth(synth, valid, [&](engine::Synth& own) {
        own.selectTuning(channel, bank, program);
        if (retune) {
            own.retune(channel);
        }
    });
}
