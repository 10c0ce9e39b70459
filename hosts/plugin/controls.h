// What the plug-in offers to a host, in any format.
#pragma once

#include <algorithm>
#include <array>

#include "engine/settings/parameters.h"

namespace tutti::plugin {

inline constexpr int kMostOutputs = 16;
inline constexpr int kHighestPolyphony = 1024;

/// The settings that have a control port, in the order of their indices. Saved projects know the first
/// thirteen, and the audio outputs that follow them.
inline constexpr auto kControls = [] {
    std::array<engine::Parameter, 13> controls{};
    std::ranges::copy_if(engine::parameters(), controls.begin(),
                         [](const auto& row) { return !row.port.empty(); });
    return controls;
}();

/// The program port counts programs from 1. At 0 it leaves them to MIDI.
inline constexpr int kHighestProgramControl = 128;

/// LV2 has no logarithmic port that starts at 0. Such a port spans 60 dB, and its lowest value means 0.
inline float portMinimum(const engine::Parameter& parameter) noexcept {
    const bool fromZero = parameter.scale == engine::Scale::Logarithmic && parameter.minimum == 0;
    return static_cast<float>(fromZero ? parameter.maximum / 1000 : parameter.minimum);
}

inline float portMaximum(const engine::Parameter& parameter) noexcept {
    return static_cast<float>(parameter.id == engine::Param::Polyphony ? kHighestPolyphony
                                                                       : parameter.maximum);
}

/// What a port's value means, before the table clamps it.
inline double parameterValue(const engine::Parameter& parameter, float port) noexcept {
    if (parameter.type == engine::ParamType::Bool) {
        return port > 0 ? 1 : 0;  // as lv2:toggled has it
    }
    return port <= portMinimum(parameter) ? parameter.minimum : port;
}

}  // namespace tutti::plugin
