// The plug-ins' names and ports. Saved projects refer to all of them, so none may change. A new port goes
// after the audio outputs, as lv2:connectionOptional, with a higher minor version.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "engine/parameters.h"

namespace tutti::lv2 {

struct Variant {
    const char* uri;
    const char* name;
    /// Stereo pairs.
    int outputs;
};

inline constexpr int kMostOutputs = 16;
inline constexpr std::array<Variant, 2> kVariants{{
    {"urn:tutti:lv2:stereo", "Tutti", 1},
    {"urn:tutti:lv2:multi", "Tutti Multi", kMostOutputs},
}};

/// The bank's path, as a parameter and as a key of the state.
inline constexpr const char* kBankUri = "urn:tutti:lv2:bank";
/// The key of the rest of the state.
inline constexpr const char* kSetupUri = "urn:tutti:lv2:setup";

inline constexpr int kHighestPolyphony = 1024;
/// With its terminator.
inline constexpr std::size_t kPathBytes = 4096;

/// A control port that stands for a row of the parameter table.
struct Control {
    engine::Param id;
    std::string_view symbol;
};

inline constexpr std::array<Control, 13> kControls{{
    {engine::Param::Gain, "gain"},
    {engine::Param::Polyphony, "polyphony"},
    {engine::Param::Interpolation, "interpolation"},
    {engine::Param::ReverbActive, "reverb"},
    {engine::Param::ReverbRoomSize, "reverb_room_size"},
    {engine::Param::ReverbDamp, "reverb_damp"},
    {engine::Param::ReverbWidth, "reverb_width"},
    {engine::Param::ReverbLevel, "reverb_level"},
    {engine::Param::ChorusActive, "chorus"},
    {engine::Param::ChorusVoices, "chorus_voices"},
    {engine::Param::ChorusLevel, "chorus_level"},
    {engine::Param::ChorusSpeed, "chorus_speed"},
    {engine::Param::ChorusDepth, "chorus_depth"},
}};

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

}  // namespace tutti::lv2
