#include "engine/settings/parameters.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace tutti::engine {

double Parameter::clamp(double value) const noexcept {
    if (std::isnan(value)) {
        return initial;
    }
    return std::clamp(type == ParamType::Float ? value : std::round(value), minimum, maximum);
}

double Parameter::valueAt(double position) const noexcept {
    if (scale == Scale::Linear || position <= 0) {
        return clamp(std::lerp(minimum, maximum, position));
    }
    const double lowest = lowestOnFader();
    return clamp(maximum * std::pow(lowest / maximum, 1 - position));
}

double Parameter::positionOf(double value) const noexcept {
    if (scale == Scale::Linear) {
        return (clamp(value) - minimum) / (maximum - minimum);
    }
    const double lowest = lowestOnFader();
    return std::log(std::max(clamp(value), lowest) / lowest) / std::log(maximum / lowest);
}

std::string Parameter::format(double value) const {
    switch (type) {
    case ParamType::Bool:
        return value != 0 ? "on" : "off";
    case ParamType::Choice:
        return std::string(choices[static_cast<std::size_t>(clamp(value))]);
    default:
        return fmt::format("{:g}", value);
    }
}

std::string Parameter::range() const {
    switch (type) {
    case ParamType::Bool:
        return "on or off";
    case ParamType::Choice:
        return fmt::format("{} or {}", fmt::join(choices.first(choices.size() - 1), ", "), choices.back());
    case ParamType::Text:
        return "text";
    default:
        return fmt::format("{:g} to {:g}{}{}", minimum, maximum, unit.empty() ? "" : " ", unit);
    }
}

const Parameter* findParameter(std::string_view name) noexcept {
    const auto found = std::ranges::find(parameters(), name, &Parameter::name);
    return found != parameters().end() ? &*found : nullptr;
}

std::string parameterReference() {
    std::string page =
        "# Settings\n\n"
        "Give one as `--set name=value` under a subcommand, or as `-o name=value` among FluidSynth's flags.\n"
        "A live setting can be changed while the synthesizer runs. `tutti -o help` prints this page.\n\n"
        "| Name | Values | Default | Live | Meaning |\n"
        "| --- | --- | --- | --- | --- |\n";
    for (const Parameter& p : parameters()) {
        page += fmt::format("| `{}` | {} | {} | {} | {} |\n", p.name, p.range(),
                            p.type == ParamType::Text ? std::string(p.initialText) : p.format(p.initial),
                            p.live ? "yes" : "", p.description);
    }
    return page;
}

}  // namespace tutti::engine
