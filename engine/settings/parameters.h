// The one table of settings. The command line, the shell, OSC, the library, the plug-in's ports and
// the reference page are all derived from it.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace tutti::engine {

enum class Param {
#define SETTING(id, ...) id,
#define LIVE_SETTING SETTING
#include "engine/settings/setting_rows.h"
};

/// All but Text are held as numbers: a Bool as 0 or 1, a Choice as its index.
enum class ParamType { Bool, Int, Float, Choice, Text };
/// How a fader or a controller should spread over the range.
enum class Scale { Linear, Logarithmic };

struct Parameter {
    Param id;
    std::string_view name;
    /// For a label.
    std::string_view shortName;
    ParamType type;
    double minimum = 0;
    double maximum = 1;
    double initial = 0;
    std::string_view initialText;
    std::span<const std::string_view> choices;
    std::string_view unit;
    Scale scale = Scale::Linear;
    /// The symbol of its control port, if the plug-in has one.
    std::string_view port;
    std::string_view description;
    /// Whether it can be changed on a running synthesizer.
    bool live = false;

    /// The nearest value it can have. NaN gives the default.
    double clamp(double value) const noexcept;
    /// For a logarithmic range. One from 0 spans 60 dB, and ends in 0.
    constexpr double lowestOnFader() const noexcept { return minimum > 0 ? minimum : maximum / 1000; }
    /// Where a fader at `position`, 0 to 1, puts it.
    double valueAt(double position) const noexcept;
    double positionOf(double value) const noexcept;
    /// A number as a user would write it.
    std::string format(double value) const;
    /// What it accepts, in words.
    std::string range() const;
};

namespace table {

using enum ParamType;

// Each in the order of the enum it stands for.
inline constexpr std::string_view kInterpolations[] = {"none", "linear", "four-point", "sinc"};
inline constexpr std::string_view kBankSelects[] = {"gm", "gs", "xg", "mma"};
inline constexpr std::string_view kPortamentoTimes[] = {"auto", "linear", "xg-gs"};
inline constexpr std::string_view kWaveforms[] = {"sine", "triangle"};
inline constexpr std::string_view kSchemes[] = {"scalar", "vector", "parallel"};
inline constexpr std::string_view kInstructionSets[] = {"auto", "ssse3", "sse4", "avx2", "avx512", "neon"};

inline constexpr std::string_view kAudioDrivers[] = {"auto",     "jack", "pulseaudio", "pulse",
                                                     "pipewire", "alsa", "null"};
inline constexpr std::string_view kMidiDrivers[] = {"auto", "jack", "alsa", "alsa_seq", "alsa_raw", "none"};

inline constexpr Parameter kRows[] = {
#define SETTING(name, ...) {.id = Param::name, __VA_ARGS__},
#define LIVE_SETTING(name, apply, ...) SETTING(name, __VA_ARGS__, .live = true)
#include "engine/settings/setting_rows.h"
};

}  // namespace table

inline constexpr std::size_t kParamCount = std::size(table::kRows);

constexpr std::span<const Parameter> parameters() noexcept {
    return table::kRows;
}
constexpr const Parameter& parameter(Param id) noexcept {
    return table::kRows[static_cast<std::size_t>(id)];
}
/// Null if there is none.
const Parameter* findParameter(std::string_view name) noexcept;

/// The reference page, in Markdown.
std::string parameterReference();

}  // namespace tutti::engine
