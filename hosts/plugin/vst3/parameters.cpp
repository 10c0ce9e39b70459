#include "hosts/plugin/vst3/parameters.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text_file.h"
#include "base/within.h"
#include "hosts/plugin/c_call.h"
#include "hosts/plugin/control_text.h"

namespace tutti::vst3 {
namespace {

using plugin::kControls;

int highestOf(const MidiParameter& parameter) noexcept {
    return parameter.number == kBend ? midi::kHighestBend : midi::kHighestValue;
}

v3_param_info describeMidi(const MidiParameter& parameter) {
    static const midi::Channel kFresh;
    constexpr const char* kNames[] = {"pressure", "bend", "program"};
    const float initial = parameter.number < kPressure ? kFresh.controllers[parameter.number]
                          : parameter.number == kBend  ? kFresh.bend
                                                       : 0;
    v3_param_info info{.param_id = parameter.id(),
                       .step_count = highestOf(parameter),
                       .default_normalised_value = positionOf(parameter.id(), initial),
                       .unit_id = parameter.channel + 1,
                       .flags = parameter.number == kProgram ? V3_PARAM_PROGRAM_CHANGE | V3_PARAM_IS_LIST
                                                             : V3_PARAM_IS_HIDDEN};
    // Some hosts know by "MIDI CC " that they should not list it.
    plugin::copyText(fmt::format("MIDI CC {} of channel {}",
                                 parameter.number < kPressure ? std::to_string(parameter.number)
                                                              : kNames[parameter.number - kPressure],
                                 parameter.channel + 1),
                     info.title);
    return info;
}

}  // namespace

std::optional<MidiParameter> MidiParameter::withId(v3_param_id id) noexcept {
    if (id < kFirstId || id >= kFirstId + plugin::kChannels * kMidiNumbers) {
        return std::nullopt;
    }
    const auto place = static_cast<int>(id - kFirstId);
    return MidiParameter{place / kMidiNumbers, place % kMidiNumbers};
}

midi::Event MidiParameter::eventAt(double position) const noexcept {
    constexpr midi::Kind kKinds[] = {midi::Kind::ChannelPressure, midi::Kind::PitchBend, midi::Kind::Program};
    return number < kPressure ? plugin::eventOf(midi::Kind::Controller, channel, number, position)
                              : plugin::eventOf(kKinds[number - kPressure], channel, 0, position);
}

std::optional<std::size_t> placeOf(v3_param_id id) noexcept {
    if (MidiParameter::withId(id)) {
        return kControls.size() + id - MidiParameter::kFirstId;
    }
    return id < kControls.size() ? std::optional<std::size_t>(id) : std::nullopt;
}

v3_param_info describeParameter(std::size_t place) {
    if (place >= kControls.size()) {
        return describeMidi(*MidiParameter::withId(MidiParameter::kFirstId + place - kControls.size()));
    }
    const engine::Parameter& control = kControls[place];
    v3_param_info info{
        .param_id = static_cast<v3_param_id>(place),
        .step_count = plugin::stepsOf(place),
        .default_normalised_value = plugin::hostPositionOf(place, plugin::kInitialControls[place]),
        .flags = V3_PARAM_CAN_AUTOMATE | (control.type == engine::ParamType::Choice ? V3_PARAM_IS_LIST : 0)};
    plugin::copyText(control.shortName, info.title);
    plugin::copyText(control.shortName, info.short_title);
    return info;
}

double valueAt(v3_param_id id, double position) noexcept {
    const std::optional<MidiParameter> parameter = MidiParameter::withId(id);
    return parameter ? std::round(within(position, 0, 1) * highestOf(*parameter))
                     : plugin::valueAtHostPosition(id, position);
}

double positionOf(v3_param_id id, double value) noexcept {
    const std::optional<MidiParameter> parameter = MidiParameter::withId(id);
    return parameter ? within(value / highestOf(*parameter), 0, 1) : plugin::hostPositionOf(id, value);
}

std::string textAt(v3_param_id id, double position) {
    return id < kControls.size() ? plugin::controlText(id, valueAt(id, position))
                                 : fmt::format("{}", valueAt(id, position));
}

std::optional<double> positionOfText(v3_param_id id, std::string_view text) {
    const std::optional<double> value =
        id < kControls.size() ? plugin::controlValueOf(id, text) : parseNumber(text);
    return value ? std::optional(positionOf(id, *value)) : std::nullopt;
}

}  // namespace tutti::vst3
