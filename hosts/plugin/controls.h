// What the plug-in offers to a host, in any format.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "engine/settings/parameters.h"

namespace tutti::plugin {

inline constexpr const char* kAuthors = "The Tutti authors";
inline constexpr int kMostOutputs = 16;
inline constexpr int kHighestPolyphony = 1024;

struct Variant {
    const char* name;
    /// Stereo pairs.
    int outputs;
};

inline constexpr std::array<Variant, 2> kVariants{{{"Tutti", 1}, {"Tutti Multi", kMostOutputs}}};

inline std::string outputName(const Variant& variant, int pair) {
    return variant.outputs == 1 ? "Out" : "Channel " + std::to_string(pair + 1);
}

/// The settings that hosts can automate. Saved projects know them by their places here, and in LV2 also the
/// audio outputs that follow the first thirteen.
inline constexpr auto kControls = [] {
    std::array<engine::Parameter, 13> controls{};
    std::ranges::copy_if(engine::parameters(), controls.begin(),
                         [](const auto& row) { return !row.port.empty(); });
    std::ranges::find(controls, engine::Param::Polyphony, &engine::Parameter::id)->maximum =
        kHighestPolyphony;
    return controls;
}();

constexpr std::size_t controlFor(engine::Param id) noexcept {
    return std::ranges::find(kControls, id, &engine::Parameter::id) - kControls.begin();
}

/// The first sentence of its description. The rest may speak of what a plug-in does not have.
constexpr std::string_view summaryOf(const engine::Parameter& control) noexcept {
    return control.description.substr(0, control.description.find('.') + 1);
}

/// In the settings' own units.
using ControlValues = std::array<float, kControls.size()>;

inline constexpr ControlValues kInitialControls = [] {
    ControlValues values{};
    std::ranges::transform(kControls, values.begin(), &engine::Parameter::initial);
    return values;
}();

/// The longest path of a bank, with its terminator.
inline constexpr std::size_t kPathBytes = 4096;

/// LV2's status port has these values.
enum class BankStatus : std::uint8_t { Ready, Loading, Failed };

/// LV2's program port counts programs from 1. At 0 it leaves them to MIDI.
inline constexpr int kHighestProgramControl = 128;

}  // namespace tutti::plugin
