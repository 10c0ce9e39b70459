#include "hosts/osc/ports/reference.h"

#include <fmt/format.h>

#include "hosts/osc/ports/catalog.h"

#include "base/json.h"

namespace tutti::osc {
namespace {

using engine::ParamType;

constexpr int kJsonVersion = 1;
/// In the order of ParamType.
constexpr std::string_view kTypeNames[] = {"bool", "int", "float", "choice", "text"};

template <class Items, class Show>
std::string joined(const Items& items, std::string_view separator, Show show) {
    std::string text;
    for (const auto& item : items) {
        text.append(text.empty() ? "" : separator).append(show(item));
    }
    return text;
}

std::string jsonOfValue(const engine::Parameter& value) {
    std::string json = fmt::format(R"(, "type": "{}")", kTypeNames[static_cast<int>(value.type)]);
    if (value.type == ParamType::Text) {
        return json + R"(, "default": )" + jsonString(value.initialText);
    }
    json += fmt::format(R"(, "min": {}, "max": {}, "default": {}, "unit": {}, "scale": "{}")", value.minimum,
                        value.maximum, value.initial, jsonString(value.unit),
                        value.scale == engine::Scale::Linear ? "linear" : "logarithmic");
    if (value.type == ParamType::Choice) {
        json += fmt::format(R"(, "options": [{}])", joined(value.choices, ", ", jsonString));
    }
    return json;
}

std::string argumentsCell(const Port& port) {
    if (port.is(Port::Button)) {
        return "button";
    }
    const std::string forms = joined(
        port.forms, " or ", [](const std::string& form) { return form.empty() ? "none" : '`' + form + '`'; });
    return port.usage.empty() ? forms : fmt::format("{}: {}", forms, port.usage);
}

std::string valuesCell(const Port& port) {
    if (!port.value || (!port.write && port.value->type != ParamType::Choice)) {
        return {};
    }
    return fmt::format("{}{}; default {}", port.value->range(),
                       port.value->scale == engine::Scale::Linear ? "" : ", logarithmic",
                       port.value->format(port.value->initial));
}

}  // namespace

std::string jsonOf(const Port& port) {
    return fmt::format(
        R"({{"path": {}, "shortName": {}, "description": {}, "arguments": [{}], "usage": {}, "readable": {}, )"
        R"("watched": {}, "button": {}, "slow": {}, "namesFile": {}{}}})",
        jsonString(port.path), jsonString(port.shortName), jsonString(port.description),
        joined(port.forms, ", ", jsonString), jsonString(port.usage), port.read != nullptr,
        port.is(Port::Watched), port.is(Port::Button), port.is(Port::Slow), port.is(Port::NamesFile),
        port.value ? jsonOfValue(*port.value) : "");
}

std::string portsAsJson() {
    return fmt::format("{{\"version\": {}, \"ports\": [\n{}\n]}}\n", kJsonVersion,
                       joined(Catalog::get().ports(), ",\n", jsonOf));
}

std::string portsAsMarkdown() {
    const Catalog& catalog = Catalog::get();
    std::string table = "| Path | Arguments | Values | Kind | Meaning |\n| --- | --- | --- | --- | --- |\n";
    for (const Port& port : catalog.ports()) {
        if (!port.write && port.value && engine::findParameter(port.value->name) != nullptr) {
            continue;
        }
        table += fmt::format("| `{}` | {} | {} | {}{}{}{} | {} |\n", port.path, argumentsCell(port),
                             valuesCell(port), port.read ? "R" : "", port.is(Port::Watched) ? "W" : "",
                             port.is(Port::Slow) ? "S" : "", port.is(Port::NamesFile) ? "F" : "",
                             port.description);
    }
    return table;
}

}  // namespace tutti::osc
