#include <cmath>

#include "engine/api/event_form.h"

using namespace tutti;

tutti_router* tutti_router_create(int32_t channels, tutti_receiver receiver, void* user) {
    return api::create(nullptr, [&] {
        api::require(isWithin(channels, 1, kMaxChannels) && receiver != nullptr,
                     "no channels, or no receiver");
        return std::make_unique<tutti_router>(
            tutti_router{midi::Router(api::receiverOf(receiver, user), channels)});
    });
}

void tutti_router_destroy(tutti_router* router) {
    delete router;
}

tutti_status tutti_router_clear(tutti_router* router, bool pass) {
    if (router == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    pass ? router->router.setDefault() : router->router.clear();
    return TUTTI_OK;
}

tutti_status tutti_router_add(tutti_router* router, const tutti_rule* rule) {
    if (router == nullptr || rule == nullptr || !api::isChannelKind(rule->kind) ||
        rule->kind == TUTTI_NOTE_OFF ||
        !std::isfinite(rule->channel.multiply + rule->first.multiply + rule->second.multiply)) {
        return TUTTI_ERROR_ARGUMENT;
    }
    const auto own = [](const tutti_range& range) {
        return midi::RouterRange{range.minimum, range.maximum, range.multiply, range.add};
    };
    return router->router.add(
               {static_cast<midi::Kind>(rule->kind), own(rule->channel), own(rule->first), own(rule->second)})
               ? TUTTI_OK
               : TUTTI_ERROR_FULL;
}

tutti_status tutti_router_send(tutti_router* router, const tutti_event* event) {
    const std::optional<midi::Event> own = api::inward(event);
    if (router == nullptr || !own) {
        return TUTTI_ERROR_ARGUMENT;
    }
    router->router.send(kNow, *own);
    return TUTTI_OK;
}
