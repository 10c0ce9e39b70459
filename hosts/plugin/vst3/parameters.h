// VST3 has no messages for controllers, pressure, bend and programs: a host turns them into parameters. So
// the controls, whose ids are their places, are followed by those of each channel. Saved projects know the
// ids.
#pragma once

#include <travesty/edit_controller.h>

#include <optional>

#include "hosts/plugin/core.h"

namespace tutti::vst3 {

/// VST3's numbers for what follows the 128 controllers.
enum MidiNumber { kPressure = 128, kBend, kProgram, kMidiNumbers };

struct MidiParameter {
    int channel = 0;
    int number = 0;

    static constexpr v3_param_id kFirstId = 1000;
    static std::optional<MidiParameter> withId(v3_param_id id) noexcept;

    constexpr v3_param_id id() const noexcept { return kFirstId + channel * kMidiNumbers + number; }
    midi::Event eventAt(double position) const noexcept;
};

inline constexpr int kParameterCount = plugin::kControls.size() + plugin::kChannels * kMidiNumbers;

/// Its place among all, or nothing for an unknown id.
std::optional<std::size_t> placeOf(v3_param_id id) noexcept;
v3_param_info describeParameter(std::size_t place);

// The ids must be known. Positions are from 0 to 1.
double valueAt(v3_param_id id, double position) noexcept;
double positionOf(v3_param_id id, double value) noexcept;
std::string textAt(v3_param_id id, double position);
std::optional<double> positionOfText(v3_param_id id, std::string_view text);

}  // namespace tutti::vst3
