#pragma once

#include <tutti/tutti.h>

#include <optional>

#include "hosts/fluidsynth/log.h"

struct FluidMidiEvent {
    /// Its bytes stay those of `event`.
    static FluidMidiEvent of(const tutti_event& event) noexcept;
    /// Nothing for a type that Tutti has no event for.
    std::optional<tutti_event> forTutti() const noexcept;

    /// A status byte without its channel, or a MetaType.
    int type = 0;
    int channel = 0;
    /// The key, controller, program, channel pressure, bend or tempo, or the size of the bytes.
    int first = 0;
    /// The velocity, value or key pressure, or whether the bytes are to be freed with it.
    int second = 0;
    void* bytes = nullptr;
    /// As in tutti_event.
    int origin = 0;
};
