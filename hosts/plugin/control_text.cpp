#include "hosts/plugin/control_text.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text_file.h"

namespace tutti::plugin {

using engine::ParamType;

std::string controlText(std::size_t index, double value) {
    const engine::Parameter& control = kControls[index];
    value = control.clamp(value);
    if (control.type != ParamType::Float) {
        return control.format(value);
    }
    const int decimals = value >= 100 ? 0 : value >= 10 ? 1 : value >= 0.1 || value == 0 ? 2 : 3;
    return fmt::format("{:.{}f}{}{}", value, decimals, control.unit.empty() ? "" : " ", control.unit);
}

std::optional<double> controlValueOf(std::size_t index, std::string_view text) {
    const engine::Parameter& control = kControls[index];
    for (int step = 0; control.type != ParamType::Float && step <= stepsOf(index); ++step) {
        if (sameWord(text, control.format(control.minimum + step))) {
            return control.minimum + step;
        }
    }
    const std::optional<double> number = parseNumber(text.substr(0, text.find(' ')));
    return number ? std::optional(control.clamp(*number)) : std::nullopt;
}

int stepsOf(std::size_t index) noexcept {
    const engine::Parameter& control = kControls[index];
    return control.type == ParamType::Float ? 0 : static_cast<int>(control.maximum - control.minimum);
}

double hostPositionOf(std::size_t index, double value) noexcept {
    const engine::Parameter& control = kControls[index];
    return stepsOf(index) == 0 ? control.positionOf(value)
                               : (control.clamp(value) - control.minimum) / stepsOf(index);
}

double valueAtHostPosition(std::size_t index, double position) noexcept {
    const engine::Parameter& control = kControls[index];
    if (stepsOf(index) > 0) {
        // Each step has an equal share of the way, as VST3 has it.
        return control.clamp(control.minimum + std::floor(position * (stepsOf(index) + 1)));
    }
    // To five digits, so that a value comes back unchanged from a host that keeps positions as floats.
    const double value = control.valueAt(position);
    const double scale = value > 1e-9 ? std::pow(10, 4 - std::floor(std::log10(value))) : 1;
    return control.clamp(std::round(value * scale) / scale);
}

}  // namespace tutti::plugin
