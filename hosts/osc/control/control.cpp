#include "hosts/osc/control/control.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/printable.h"
#include "engine/synth/synth.h"

namespace tutti::osc {
namespace {

using engine::ParamType;

// clang-format off
constexpr engine::Parameter kStripParameters[] = {
    {.name = "volume", .shortName = "Volume", .type = ParamType::Int, .maximum = 127, .initial = 100,
     .description = "The channel's volume, which is controller 7.", .live = true},
    {.name = "pan", .shortName = "Pan", .type = ParamType::Int, .maximum = 127, .initial = 64,
     .description = "The channel's place from left to right, which is controller 10.", .live = true},
    {.name = "mute", .shortName = "Mute", .type = ParamType::Bool,
     .description = "A muted channel plays on unheard.", .live = true},
    {.name = "solo", .shortName = "Solo", .type = ParamType::Bool,
     .description = "While any channel is solo, only those are heard.", .live = true},
};
// clang-format on

}  // namespace

Control Control::named(std::string_view name) {
    std::string dotted(name);
    if (name.starts_with('/')) {
        std::ranges::replace(dotted.erase(0, 1), '/', '.');
    }
    if (const engine::Parameter* setting = engine::findParameter(dotted)) {
        if (!setting->live) {
            throw std::runtime_error(fmt::format("{} cannot be changed while running", setting->name));
        }
        return of(setting->id);
    }
    constexpr std::string_view kPrefix = "channel";
    int channel = -1;
    if (dotted.starts_with(kPrefix)) {
        std::from_chars(dotted.data() + kPrefix.size(), dotted.data() + dotted.size(), channel);
    }
    for (const Kind part : kStrip) {
        if (channel >= 0 && channel < kMaxChannels && Control{part, channel}.name() == dotted) {
            return {part, channel};
        }
    }
    throw std::runtime_error(fmt::format("'{}' is not a parameter, such as synth.gain or channel0.volume",
                                         printable(name.substr(0, 80))));
}

std::vector<Control> Control::all(int channels) {
    std::vector<Control> controls;
    for (const engine::Parameter& setting : engine::parameters()) {
        if (setting.live) {
            controls.push_back(of(setting.id));
        }
    }
    for (int channel = 0; channel < channels; ++channel) {
        for (const Kind part : kStrip) {
            controls.push_back({part, channel});
        }
    }
    return controls;
}

std::string Control::name() const {
    return kind == Kind::Setting ? std::string(parameter().name)
                                 : fmt::format("channel{}.{}", index, parameter().name);
}

const engine::Parameter& Control::parameter() const noexcept {
    return kind == Kind::Setting ? engine::parameter(static_cast<engine::Param>(index))
                                 : kStripParameters[static_cast<int>(kind) - 1];
}

}  // namespace tutti::osc
