#include "hosts/shell/surroundings.h"

namespace tutti::shell {

Surroundings Surroundings::of(engine::Synth& synth) {
    using engine::Parameter;
    return {.settings = engine::parameters(),
            .numberOf = [&synth](const Parameter& named) { return synth.get(named.id); },
            .textOf = [&synth](const Parameter& named) { return synth.settings().text(named.id); },
            .set =
                [&synth](const Parameter& named, const std::string& text) {
                    named.live ? synth.set(named.id, text) : engine::Settings().set(named.id, text);
                    return named.live;
                },
            .editRouter = [&synth](const auto& edit) { synth.editRouter(edit); },
            .loadBank = std::bind_front(&engine::Synth::loadBank, &synth)};
}

}  // namespace tutti::shell
