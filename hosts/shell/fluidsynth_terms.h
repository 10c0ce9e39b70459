// FluidSynth's ways of putting things, which its command line, its shell and its library share.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/synth/synth.h"

namespace tutti::shell {

/// The first of these that exists is run at the start.
inline constexpr const char* kUserCommandFile = "~/.fluidsynth";
inline constexpr const char* kSystemCommandFile = "/etc/fluidsynth.conf";

/// For a setting that Tutti has no counterpart to, a warning that says why it is ignored.
std::optional<std::string> foreignSettingWarning(std::string_view name);

/// Whether it is the start of dotted names among these, as synth.reverb is.
bool isSettingNode(std::span<const engine::Parameter> settings, std::string_view name) noexcept;

/// A channel's event as -d prints it, without the line's end. `stage` is "pre" or "post".
std::string dumpLine(std::string_view stage, const midi::Event& event);

/// It numbers the methods by their order, 0 to 7.
constexpr Interpolation interpolationOfOrder(int order) noexcept {
    return order == 0   ? Interpolation::None
           : order == 1 ? Interpolation::Linear
           : order >= 5 ? Interpolation::Sinc
                        : Interpolation::FourPoint;
}

}  // namespace tutti::shell
