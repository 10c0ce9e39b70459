// The plug-ins' names and ports. Saved projects refer to all of them, so none may change. A new port goes
// after the audio outputs, as lv2:connectionOptional, with a higher minor version.
#pragma once

#include <array>
#include <cstdint>

#include "hosts/plugin/controls.h"

namespace tutti::lv2 {

using namespace plugin;

struct Variant {
    const char* uri;
    const char* name;
    /// Stereo pairs.
    int outputs;
};

inline constexpr std::array<Variant, 2> kVariants{{
    {"urn:tutti:lv2:stereo", "Tutti", 1},
    {"urn:tutti:lv2:multi", "Tutti Multi", kMostOutputs},
}};

/// The bank's path, as a parameter and as a key of the state.
inline constexpr const char* kBankUri = "urn:tutti:lv2:bank";
/// The key of the rest of the state.
inline constexpr const char* kSetupUri = "urn:tutti:lv2:setup";

/// With its terminator.
inline constexpr std::size_t kPathBytes = 4096;

enum Port : std::uint32_t {
    kEventsPort,
    kNotifyPort,
    kFreewheelPort,
    kStatusPort,
    kProgramPort,
    kFirstControlPort,
    kFirstAudioPort = kFirstControlPort + kControls.size(),
};

/// The values of the status port.
enum class BankStatus : std::uint8_t { Ready, Loading, Failed };

}  // namespace tutti::lv2
