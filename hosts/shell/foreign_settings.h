// The settings of FluidSynth that Tutti has no counterpart to.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tutti::shell {

/// The warning for one of them, which says why it is ignored. Nothing for any other name.
std::optional<std::string> foreignSettingWarning(std::string_view name);

}  // namespace tutti::shell
