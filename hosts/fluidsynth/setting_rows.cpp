#include "hosts/fluidsynth/setting_rows.h"

#include <algorithm>
#include <vector>

#include "base/errors.h"
#include "engine/settings/default_bank.h"

namespace tutti::fluid {
namespace {

using engine::Parameter;
using engine::ParamType;
using Options = std::span<const std::string_view>;

constexpr Parameter wholeRow(std::string_view name, double minimum, double maximum, double initial) {
    return {.name = name, .type = ParamType::Int, .minimum = minimum, .maximum = maximum, .initial = initial};
}
constexpr Parameter weightRow(std::string_view name, double limit, double initial) {
    return {.name = name, .type = ParamType::Float, .minimum = -limit, .maximum = limit, .initial = initial};
}
constexpr Parameter switchRow(std::string_view name, double initial) {
    return {.name = name, .type = ParamType::Bool, .initial = initial};
}
/// The options are offers: it takes any text.
constexpr Parameter textRow(std::string_view name, std::string_view initial, Options options = {}) {
    return {.name = name, .type = ParamType::Text, .initialText = initial, .choices = options};
}

constexpr std::string_view kSoundSystems[] = {"alsa", "file", "jack", "pipewire", "pulseaudio"};
constexpr std::string_view kMidiSystems[] = {"alsa_raw", "alsa_seq", "jack"};
constexpr std::string_view kByteOrders[] = {"auto", "big", "cpu", "little"};
constexpr std::string_view kFileSamples[] = {"double", "float", "s16", "s24", "s32", "s8", "u8"};
constexpr std::string_view kFileTypes[] = {"aiff", "au",  "auto", "avr",  "caf", "flac", "m1a",
                                           "mat",  "mpc", "oga",  "opus", "paf", "pvf",  "raw",
                                           "rf64", "sf",  "voc",  "w64",  "wav"};
constexpr std::string_view kDeviceSamples[] = {"16bits", "float"};
constexpr std::string_view kTimingSources[] = {"sample", "system"};

/// These take the place of Tutti's rows of the same names, or are acted on by this library.
constexpr Parameter kFluidRows[] = {
    textRow("audio.driver", "alsa", kSoundSystems),
    textRow("audio.file.endian", "auto", kByteOrders),
    textRow("audio.file.format", "s16", kFileSamples),
    textRow("audio.file.name", "fluidsynth.wav"),
    textRow("audio.file.type", "auto", kFileTypes),
    switchRow("audio.jack.autoconnect", 0),
    textRow("audio.jack.id", "fluidsynth"),
    switchRow("audio.jack.multi", 0),
    textRow("audio.jack.server", ""),
    wholeRow("audio.period-size", 64, 8192, 64),
    wholeRow("audio.periods", 2, 64, 16),
    textRow("audio.pulseaudio.server", "default"),
    textRow("midi.alsa_seq.id", "pid"),
    switchRow("midi.autoconnect", 0),
    textRow("midi.driver", "alsa_seq", kMidiSystems),
    textRow("midi.jack.id", "fluidsynth-midi"),
    textRow("midi.jack.server", ""),
    {.name = "player.loop-points", .type = ParamType::Bool, .live = true},  // a program counts on whole songs
    wholeRow("shell.port", 0, 65535, 9800),
    textRow("shell.prompt", ""),
    wholeRow("synth.audio-groups", 1, 128, 1),
    wholeRow("synth.cpu-cores", 1, 256, 1),
    wholeRow("synth.effects-channels", 2, 2, 2),
    wholeRow("synth.effects-groups", 1, 128, 1),
};

constexpr Parameter kIgnoredRows[] = {
    textRow("audio.oss.device", "/dev/dsp"),
    textRow("audio.pipewire.media-category", "Playback"),
    textRow("audio.pipewire.media-role", "Music"),
    textRow("audio.pipewire.media-type", "Audio"),
    switchRow("audio.pulseaudio.adjust-latency", 1),
    textRow("audio.pulseaudio.media-role", "music"),
    textRow("audio.sample-format", "16bits", kDeviceSamples),
    textRow("audio.sdl2.device", "default"),
    textRow("midi.alsa.device", "default"),
    textRow("midi.alsa_seq.device", "default"),
    textRow("midi.oss.device", "/dev/midi"),
    textRow("player.timing-source", "sample", kTimingSources),
    wholeRow("synth.device-id", 0, 127, 0),
    switchRow("synth.ladspa.active", 0),
    weightRow("synth.overflow.age", 10000, 1000),
    weightRow("synth.overflow.important", 50000, 5000),
    textRow("synth.overflow.important-channels", ""),
    weightRow("synth.overflow.percussion", 10000, 4000),
    weightRow("synth.overflow.released", 10000, -2000),
    weightRow("synth.overflow.sustained", 10000, -1000),
    weightRow("synth.overflow.volume", 10000, 500),
};

std::string systemBankPath() {
    try {
        return engine::defaultBankPath({});
    } catch (const ReadError&) {
        return {};
    }
}

}  // namespace

std::span<const Parameter> settingRows() {
    static const std::string systemBank = systemBankPath();
    static const std::vector<Parameter> rows = [] {
        std::vector<Parameter> all{textRow("synth.default-soundfont", systemBank)};
        for (const std::span<const Parameter> more :
             {std::span<const Parameter>(kFluidRows), std::span<const Parameter>(kIgnoredRows),
              engine::parameters()}) {
            for (const Parameter& row : more) {
                if (std::ranges::count(all, row.name, &Parameter::name) == 0) {
                    all.push_back(row);
                }
            }
        }
        std::ranges::sort(all, {}, &Parameter::name);
        return all;
    }();
    return rows;
}

const Parameter* findRow(const char* name) {
    const auto found = std::ranges::equal_range(settingRows(), std::string_view(name != nullptr ? name : ""),
                                                {}, &Parameter::name);
    return found.empty() ? nullptr : &found.front();
}

bool isIgnored(const Parameter& row) {
    return std::ranges::count(kIgnoredRows, row.name, &Parameter::name) > 0;
}

}  // namespace tutti::fluid
