#pragma once

#include <boost/container/static_vector.hpp>

#include "engine/api/event_form.h"
#include "hosts/fluidsynth/guard.h"

struct FluidRouter {
    /// What one event became. The handler gets them once the guard is free, since it may take other locks.
    using Results = boost::container::static_vector<tutti_event, 256>;

    FluidRouter(int channels, FluidMidiHandler to, void* toData);

    /// Returns the handler's result.
    int deliver(const tutti_event& event) const;

    const FluidMidiHandler handler;
    void* const data;
    tutti::fluid::Guard guard;
    const std::unique_ptr<tutti_router, void (*)(tutti_router*)> core;
    /// Of the event under way.
    Results* results = nullptr;
};
