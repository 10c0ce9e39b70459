#include "engine/settings/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/printable.h"
#include "base/text_file.h"

namespace tutti::engine {
namespace {

std::optional<double> indexOf(std::string_view text, std::span<const std::string_view> words) {
    const auto found =
        std::ranges::find_if(words, [text](std::string_view word) { return sameWord(text, word); });
    return found != words.end() ? std::optional<double>(found - words.begin()) : std::nullopt;
}

std::optional<double> parseBool(std::string_view text) {
    constexpr std::string_view kWords[] = {"0", "1", "off", "on", "no", "yes", "false", "true"};
    const std::optional<double> index = indexOf(text, kWords);
    return index ? std::optional(std::fmod(*index, 2)) : std::nullopt;
}

}  // namespace

const Parameter& parameterNamed(std::string_view name) {
    const Parameter* found = findParameter(name);
    if (found == nullptr) {
        throw SettingError(fmt::format("there is no setting '{}' (`tutti -o help` lists them)", name));
    }
    return *found;
}

void refuseValue(const Parameter& parameter, std::string_view written) {
    throw SettingError(fmt::format("{} cannot be {}: it takes {}{}", parameter.name, written,
                                   parameter.type == ParamType::Int ? "a whole number from " : "",
                                   parameter.range()));
}

double parseValue(const Parameter& parameter, std::string_view text) {
    const std::optional<double> value = parameter.type == ParamType::Bool ? parseBool(text)
                                        : parameter.type == ParamType::Choice
                                            ? indexOf(text, parameter.choices)
                                            : parseNumber(text);
    if (!value || parameter.clamp(*value) != *value) {
        refuseValue(parameter, fmt::format("'{}'", text));
    }
    return *value;
}

Settings::Settings() {
    for (const Parameter& p : parameters()) {
        numbers_[index(p.id)] = p.initial;
        texts_[index(p.id)] = p.initialText;
    }
}

std::string Settings::text(Param id) const {
    return parameter(id).type == ParamType::Text ? texts_[index(id)] : parameter(id).format(number(id));
}

void Settings::setNumber(Param id, double value) noexcept {
    numbers_[index(id)] = parameter(id).clamp(value);
    given_[index(id)] = true;
}

void Settings::set(Param id, std::string_view text) {
    if (parameter(id).type == ParamType::Text) {
        texts_[index(id)] = text;
        given_[index(id)] = true;
    } else {
        setNumber(id, parseValue(parameter(id), text));
    }
}

void Settings::unset(Param id) {
    numbers_[index(id)] = parameter(id).initial;
    texts_[index(id)] = parameter(id).initialText;
    given_[index(id)] = false;
}

void Settings::assign(std::string_view assignment) {
    const std::size_t equals = assignment.find('=');
    const Parameter& named = parameterNamed(assignment.substr(0, equals));
    if (equals == std::string_view::npos) {
        throw SettingError(fmt::format("{0} needs a value: write {0}=VALUE", named.name));
    }
    set(named.id, assignment.substr(equals + 1));
}

}  // namespace tutti::engine
