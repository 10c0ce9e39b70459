// The plug-ins' names and ports. Saved projects refer to all of them, so none may change. A new port goes
// after the audio outputs, as lv2:connectionOptional, with a higher minor version.
#pragma once

#include <array>
#include <cstdint>

#include "hosts/plugin/controls.h"

namespace tutti::lv2 {

using namespace plugin;

/// In the order of kVariants.
inline constexpr std::array<const char*, 2> kPluginUris{"urn:tutti:lv2:stereo", "urn:tutti:lv2:multi"};
inline constexpr const char* kWindowUri = "urn:tutti:lv2:window";

/// The top bank's path, as a parameter and as a key of the state. The keys of those below it end in 2, 3 and
/// so on.
inline constexpr const char* kBankUri = "urn:tutti:lv2:bank";
/// The key of the rest of the state.
inline constexpr const char* kSetupUri = "urn:tutti:lv2:setup";

enum Port : std::uint32_t {
    kEventsPort,
    kNotifyPort,
    kFreewheelPort,
    kStatusPort,
    kProgramPort,
    kFirstControlPort,
    kFirstAudioPort = kFirstControlPort + kControls.size(),
};

/// LV2 has no logarithmic port that starts at 0. Such a port spans 60 dB, and its lowest value means 0.
inline float portMinimum(const engine::Parameter& control) noexcept {
    const bool fromZero = control.scale == engine::Scale::Logarithmic && control.minimum == 0;
    return static_cast<float>(fromZero ? control.maximum / 1000 : control.minimum);
}

/// What a port's value means, before it is clamped.
inline float valueOfPort(const engine::Parameter& control, float port) noexcept {
    if (control.type == engine::ParamType::Bool) {
        return port > 0 ? 1 : 0;  // as lv2:toggled has it
    }
    return port <= portMinimum(control) ? static_cast<float>(control.minimum) : port;
}

}  // namespace tutti::lv2
