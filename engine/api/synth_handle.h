#pragma once

#include "engine/api/boundary.h"
#include "engine/api/buffer_writer.h"
#include "engine/synth/driver.h"

struct tutti_synth {
    /// Throws SettingError and TuningFileError.
    tutti_synth(const tutti::engine::Settings& settings, tutti::engine::Driver::Mode how,
                int effectGroups = 1);

    /// [while nothing renders]
    void setSampleRate(double sampleRate);

    const tutti::engine::Driver::Mode mode;
    tutti::engine::Synth synth;
    tutti::engine::Driver driver;
    tutti::api::BufferWriter writer;
};

namespace tutti::api {

/// Runs `act(engine::Synth&)` if the arguments are `valid`, after the events that are due. It returns a
/// status or nothing.
template <class Act>
tutti_status withSynth(tutti_synth* handle, bool valid, Act act) noexcept {
    if (handle == nullptr || !valid) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return attempt(nullptr, [&]() -> tutti_status {
        handle->driver.catchUp();
        if constexpr (std::is_void_v<decltype(act(handle->synth))>) {
            act(handle->synth);
            return TUTTI_OK;
        } else {
            return act(handle->synth);
        }
    });
}

}  // namespace tutti::api
