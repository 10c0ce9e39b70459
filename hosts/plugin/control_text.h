// How hosts and the window show the controls.
#pragma once

#include <optional>
#include <string>

#include "hosts/plugin/controls.h"

namespace tutti::plugin {

/// With its unit.
std::string controlText(std::size_t index, double value);
/// The value that such a text, or a bare number, stands for.
std::optional<double> controlValueOf(std::size_t index, std::string_view text);

/// 0 unless it has whole values only.
int stepsOf(std::size_t index) noexcept;
/// Where a host's fader stands, 0 to 1. Hosts space steps evenly, whatever the setting's scale.
double hostPositionOf(std::size_t index, double value) noexcept;
double valueAtHostPosition(std::size_t index, double position) noexcept;

}  // namespace tutti::plugin
