#include "hosts/fluidsynth/router.h"

#include <climits>

#include "hosts/fluidsynth/midi_event.h"

using namespace tutti;
using namespace tutti::fluid;

struct FluidRule {
    static constexpr tutti_range kAllValues{0, INT_MAX, 1, 0};
    tutti_rule rule{0, kAllValues, kAllValues, kAllValues};
};

namespace {

void collectResult(void* user, const tutti_event* event) {
    auto& router = *static_cast<FluidRouter*>(user);
    if (router.results->size() < FluidRouter::Results::static_capacity) {
        router.results->push_back(*event);
    } else {
        router.deliver(*event);
    }
}

int clearRules(FluidRouter* router, bool pass) {
    return router != nullptr
               ? result(router->guard.run([&] { return tutti_router_clear(router->core.get(), pass); }))
               : kFailed;
}

void setRange(FluidRule* rule, tutti_range tutti_rule::* which, const tutti_range& range) {
    if (rule != nullptr) {
        rule->rule.*which = range;
    }
}

}  // namespace

FluidRouter::FluidRouter(int channels, FluidMidiHandler to, void* toData)
    : handler(to),
      data(toData),
      core(tutti_router_create(channels, collectResult, this), tutti_router_destroy) {
    if (!core) {
        throw std::bad_alloc();
    }
    if (data != nullptr &&
        (handler == fluid_synth_handle_midi_event || handler == fluid_midi_dump_postrouter)) {
        guard.borrowFrom(*static_cast<FluidSynth*>(data));
    }
}

int FluidRouter::deliver(const tutti_event& event) const {
    FluidMidiEvent outgoing = FluidMidiEvent::of(event);
    return handler(data, &outgoing);
}

FluidRouter* new_fluid_midi_router(FluidSettings* settings, FluidMidiHandler handler, void* data) {
    return settings != nullptr && handler != nullptr
               ? make<FluidRouter>(settings->whole("synth.midi-channels"), handler, data)
               : nullptr;
}

void delete_fluid_midi_router(FluidRouter* router) {
    delete router;
}

int fluid_midi_router_set_default_rules(FluidRouter* router) {
    return clearRules(router, true);
}

int fluid_midi_router_clear_rules(FluidRouter* router) {
    return clearRules(router, false);
}

int fluid_midi_router_add_rule(FluidRouter* router, FluidRule* rule, int type) {
    constexpr int kKinds[] = {TUTTI_NOTE_ON,    TUTTI_CONTROLLER,       TUTTI_PROGRAM,
                              TUTTI_PITCH_BEND, TUTTI_CHANNEL_PRESSURE, TUTTI_KEY_PRESSURE};
    if (router == nullptr || rule == nullptr || type < 0 || type >= std::ssize(kKinds)) {
        return kFailed;
    }
    rule->rule.kind = kKinds[type];
    const tutti_status status =
        router->guard.run([&] { return tutti_router_add(router->core.get(), &rule->rule); });
    if (status == TUTTI_OK) {
        delete rule;
    }
    return status == TUTTI_ERROR_FULL ? fail("a router has room for 256 rules") : result(status);
}

int fluid_midi_router_handle_midi_event(void* data, FluidMidiEvent* event) {
    auto& router = *static_cast<FluidRouter*>(data);
    std::optional<tutti_event> own = event->forTutti();
    if (!own) {
        return kOk;
    }
    if (own->kind == TUTTI_NOTE_ON && own->value == 0) {
        own->kind = TUTTI_NOTE_OFF;
        own->value = midi::kHighestValue;
    }
    FluidRouter::Results results;
    int outcome = result(router.guard.run([&] {
        router.results = &results;
        return tutti_router_send(router.core.get(), &*own);
    }));
    for (const tutti_event& each : results) {
        outcome = router.deliver(each) != kOk ? kFailed : outcome;
    }
    return outcome;
}

FluidRule* new_fluid_midi_router_rule() {
    return make<FluidRule>();
}

void delete_fluid_midi_router_rule(FluidRule* rule) {
    delete rule;
}

void fluid_midi_router_rule_set_chan(FluidRule* rule, int minimum, int maximum, float multiply, int add) {
    setRange(rule, &tutti_rule::channel, {minimum, maximum, multiply, add});
}

void fluid_midi_router_rule_set_param1(FluidRule* rule, int minimum, int maximum, float multiply, int add) {
    setRange(rule, &tutti_rule::first, {minimum, maximum, multiply, add});
}

void fluid_midi_router_rule_set_param2(FluidRule* rule, int minimum, int maximum, float multiply, int add) {
    setRange(rule, &tutti_rule::second, {minimum, maximum, multiply, add});
}
