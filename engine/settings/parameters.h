// The one table of settings. The command line, the shell, OSC, the library, the plug-in's ports and
// the reference page are all derived from it.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace tutti::engine {

/// In the order of the table.
enum class Param {
    Gain,
    Polyphony,
    Interpolation,
    MinNoteLength,
    BankSelect,
    ReverbActive,
    ReverbRoomSize,
    ReverbDamp,
    ReverbWidth,
    ReverbLevel,
    ChorusActive,
    ChorusVoices,
    ChorusLevel,
    ChorusSpeed,
    ChorusDepth,
    ResetBetweenSongs,

    SampleRate,
    MidiChannels,
    AudioChannels,
    DefaultBank,
    CpuCores,
    Scheme,
    InstructionSet,
    ThreadSafe,
    Verbose,

    AudioDriver,
    PeriodSize,
    Periods,
    AudioPriority,
    AlsaDevice,
    PulseDevice,
    JackName,
    JackAutoconnect,
    MidiDriver,
    MidiPriority,
    MidiAutoconnect,
    MidiSource,
    MidiPortName,
    LockMemory,

    FileType,
    FileFormat,
    FileEndian,
    FileName,

    ShellPort,
    ShellAddress,
    ShellPrompt,

    Count,
};

inline constexpr std::size_t kParamCount = static_cast<std::size_t>(Param::Count);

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
    /// Whether it can be changed on a running synthesizer.
    bool live = false;
    std::string_view description;

    /// The nearest value it can have. NaN gives the default.
    double clamp(double value) const noexcept;
    /// Where a fader at `position`, 0 to 1, puts it. A logarithmic range from 0 spans 60 dB and ends
    /// in 0.
    double valueAt(double position) const noexcept;
    /// A number as a user would write it.
    std::string format(double value) const;
    /// What it accepts, in words.
    std::string range() const;
};

std::span<const Parameter> parameters() noexcept;
const Parameter& parameter(Param id) noexcept;
/// Null if there is none.
const Parameter* findParameter(std::string_view name) noexcept;

/// The reference page, in Markdown.
std::string parameterReference();

}  // namespace tutti::engine
