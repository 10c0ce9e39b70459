#include "hosts/osc/ports/port.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tutti::osc {

double Request::value() const {
    const Argument& argument = arguments.front();
    return argument.isText() ? engine::parseValue(*port.value, argument.bytes)
                             : port.value->clamp(argument.number());
}

int Request::integer(std::size_t index, int lowest, int highest) const {
    return static_cast<int>(std::clamp<double>(std::round(arguments[index].number()), lowest, highest));
}

int Request::identifier(std::size_t index, int lowest, int highest) const {
    const double number = std::round(arguments[index].number());
    if (number < lowest || number > highest) {
        throw std::out_of_range(fmt::format("{:g} is not within {} to {}", number, lowest, highest));
    }
    return static_cast<int>(number);
}

std::filesystem::path Request::file() const {
    std::filesystem::path path(arguments.front().bytes);
    std::error_code ignored;
    if (path == "-" || std::filesystem::is_other(path, ignored)) {
        throw std::runtime_error(path.string() + ": not a plain file");
    }
    return path;
}

void Request::warn(const std::vector<std::string>& warnings) const {
    for (const std::string& warning : warnings) {
        exchange.reply("/warning", {port.path, warning});
    }
}

Port valuePort(std::string path, const engine::Parameter& value, std::function<double(Reading&)> read,
               std::function<void(const Request&)> write, unsigned traits) {
    const bool whole = value.type != engine::ParamType::Float;
    Port port{std::move(path), value.shortName, value.description, value};
    if (write) {
        port.forms = {whole ? "i" : "f"};
        if (value.type == engine::ParamType::Choice || value.type == engine::ParamType::Bool) {
            port.forms.emplace_back("s");
        }
    }
    port.traits = traits;
    port.read = [whole, read = std::move(read)](Reading& reading) {
        if (whole) {
            reading.fields.emplace_back(static_cast<std::int32_t>(read(reading)));
        } else {
            reading.fields.emplace_back(static_cast<float>(read(reading)));
        }
    };
    port.write = std::move(write);
    return port;
}

Port buttonPort(std::string path, std::string_view shortName, std::string_view description,
                std::function<void(const Request&)> press, unsigned traits) {
    return {.path = std::move(path),
            .shortName = shortName,
            .description = description,
            .forms = {"", "i"},
            .traits = traits | Port::Button,
            .write = std::move(press)};
}

}  // namespace tutti::osc
