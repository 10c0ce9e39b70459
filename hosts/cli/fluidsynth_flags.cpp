#include "hosts/cli/fluidsynth_flags.h"

#include <fmt/format.h>
#include <getopt.h>

#include <algorithm>
#include <cmath>

#include "engine/files/file_format.h"
#include "engine/files/file_kind.h"
#include "hosts/cli/live_module.h"
#include "hosts/shell/command.h"
#include "hosts/shell/fluidsynth_terms.h"
#include "hosts/shell/words.h"

namespace tutti::cli {
namespace {

using engine::Param;
using Value = const std::string&;

struct Flag {
    char letter;
    const char* name;
    /// Null if it takes no value.
    const char* placeholder;
    const char* help;
    void (*apply)(FluidSynthCall& call, Value value);
};

template <Param kId>
void setParam(FluidSynthCall& call, Value value) {
    call.settings.set(kId, value);
}

template <Param kId, std::string (*kList)()>
void setOrList(FluidSynthCall& call, Value value) {
    if (value == "help") {
        call.answer = fmt::format("{}\n", kList());
    } else {
        call.settings.set(kId, value);
    }
}

template <bool FluidSynthCall::* kMember, bool kValue>
void setMember(FluidSynthCall& call, Value /*value*/) {
    call.*kMember = kValue;
}

template <Param kId>
void turnOn(FluidSynthCall& call, Value /*value*/) {
    call.settings.setNumber(kId, 1);
}

template <Param kId>
void setDriver(FluidSynthCall& call, Value value) {
    const engine::Parameter& driver = engine::parameter(kId);
    if (value == "help") {
        call.answer = (kId == Param::AudioDriver ? "file, " : "") + driver.range() + "\n";
    } else {
        call.assign(std::string(driver.name), value);
    }
}

/// A buffer's size is a wish, so the nearest that can be had will do.
template <Param kId>
void setNearest(FluidSynthCall& call, Value value) {
    const std::optional<double> number = parseNumber(value);
    number ? call.settings.setNumber(kId, *number) : call.settings.set(kId, value);
}

void setBankOffset(FluidSynthCall& call, Value value) {
    const std::optional<int> offset = parseWhole(value, -midi::kHighestBank, midi::kHighestBank);
    if (!offset) {
        throw UsageError(fmt::format("-b cannot be '{0}': it takes a whole number from -{1} to {1}", value,
                                     midi::kHighestBank));
    }
    call.bankOffset = *offset;
}

void setByName(FluidSynthCall& call, Value value) {
    const std::size_t equals = value.find('=');
    if (value == "help") {
        call.answer = engine::parameterReference();
    } else if (equals == std::string::npos ||
               !call.assign(value.substr(0, equals), value.substr(equals + 1))) {
        call.settings.assign(value);  // which explains what is wrong
    }
}

constexpr Flag kFlags[] = {
    {'a', "audio-driver", "SYSTEM", "The sound system; `help` lists them", setDriver<Param::AudioDriver>},
    {'b', "bank-offset", "N", "Add N to the bank numbers of the banks that follow", setBankOffset},
    {'c', "audio-bufcount", "N", "Periods that the device buffers", setNearest<Param::Periods>},
    {'C', "chorus", "0|1", "Turn the chorus on or off", setParam<Param::ChorusActive>},
    {'d', "dump", nullptr, "Print MIDI events on standard output", setMember<&FluidSynthCall::dump, true>},
    {'E', "audio-file-endian", "ORDER", "Byte order of a file; `help` lists them",
     setOrList<Param::FileEndian, engine::endianNames>},
    {'f', "load-config", "FILE", "Run the shell commands in FILE first (default ~/.fluidsynth)",
     [](FluidSynthCall& call, Value value) { call.commandFile = value; }},
    {'F', "fast-render", "FILE", "Render the songs to FILE; - is standard output",
     [](FluidSynthCall& call, Value value) { call.output = value; }},
    {'g', "gain", "FACTOR", "Master gain, 0 to 10 (default 0.2)", setParam<Param::Gain>},
    {'G', "audio-groups", "N", "Ignored; see -L",
     [](FluidSynthCall& call, Value value) { call.assign("synth.audio-groups", value); }},
    {'h', "help", nullptr, "Print this help", setMember<&FluidSynthCall::wantsHelp, true>},
    {'i', "no-shell", nullptr, "Read no commands from standard input",
     setMember<&FluidSynthCall::shell, false>},
    {'j', "connect-jack-outputs", nullptr, "Connect JACK outputs to the sound card",
     turnOn<Param::JackAutoconnect>},
    {'K', "midi-channels", "N", "MIDI channels that commands may name", setParam<Param::MidiChannels>},
    {'l', "disable-lash", nullptr, "Leave LASH alone, as Tutti always does", [](FluidSynthCall&, Value) {}},
    {'L', "audio-channels", "N", "Stereo outputs", setParam<Param::AudioChannels>},
    {'m', "midi-driver", "SYSTEM", "The MIDI system; `help` lists them", setDriver<Param::MidiDriver>},
    {'n', "no-midi-in", nullptr, "Open no MIDI input", setMember<&FluidSynthCall::midiInput, false>},
    {'o', "option", "NAME=VALUE", "Change a setting; `-o help` lists them", setByName},
    {'O', "audio-file-format", "FORMAT", "Sample format of a file; `help` lists them",
     setOrList<Param::FileFormat, engine::sampleFormatNames>},
    {'p', "portname", "NAME", "The name of the MIDI input", setParam<Param::MidiPortName>},
    {'q', "quiet", nullptr, "Print only warnings and errors", setMember<&FluidSynthCall::quiet, true>},
    {'Q', "query-audio-devices", nullptr, "List the devices",
     [](FluidSynthCall& call, Value) { call.answer = loadLiveModule().deviceList(); }},
    {'r', "sample-rate", "HZ", "Sample rate", setParam<Param::SampleRate>},
    {'R', "reverb", "0|1", "Turn the reverb on or off", setParam<Param::ReverbActive>},
    {'s', "server", nullptr, "Serve the shell over TCP, on shell.port",
     setMember<&FluidSynthCall::server, true>},
    {'T', "audio-file-type", "TYPE", "Type of a file; `help` lists them",
     setOrList<Param::FileType, engine::fileTypeNames>},
    {'v', "verbose", nullptr, "Log events and voices on standard error", turnOn<Param::Verbose>},
    {'V', "version", nullptr, "Print the version",
     [](FluidSynthCall& call, Value) { call.answer = "Tutti " TUTTI_VERSION "\n"; }},
    {'z', "audio-bufsize", "FRAMES", "Frames in a period; it never changes a rendered file",
     setNearest<Param::PeriodSize>},
};

void addFile(FluidSynthCall& call, const std::filesystem::path& path) {
    engine::looksLikeBank(path) ? call.banks.push_back({path, call.bankOffset}) : call.songs.push_back(path);
}

}  // namespace

bool FluidSynthCall::assign(const std::string& name, const std::string& value) {
    if ((name == "audio.driver" || name == "midi.driver") && (value == "oss" || value == "sdl2")) {
        warnings.insert(fmt::format("{}={} is ignored: there is no such driver", name, value));
    } else if (name == "audio.driver") {
        record = value == "file";
        settings.set(Param::AudioDriver, record ? "null" : value);
    } else if (const engine::Parameter* own = engine::findParameter(name)) {
        settings.set(own->id, value);
    } else if (name == "audio.jack.server" || name == "midi.jack.server" ||
               name == "audio.pulseaudio.server") {
        if (!value.empty() && value != "default") {
            environment[name.ends_with("jack.server") ? "JACK_DEFAULT_SERVER" : "PULSE_SERVER"] = value;
        }
    } else if (name == "midi.alsa_seq.id" || name == "midi.jack.id") {
        if (!settings.given(Param::MidiPortName) && value != "pid") {
            settings.set(Param::MidiPortName, name == "midi.jack.id" ? value : "FLUID Synth (" + value + ")");
        }
    } else if (const std::optional<std::string> warning = shell::foreignSettingWarning(name)) {
        warnings.insert(*warning);
    } else {
        return false;
    }
    return true;
}

FluidSynthCall parseFluidSynthFlags(Arguments arguments) {
    constexpr int kFile = 1;
    std::string letters = "-:";  // files come in their turn, as kFile; a missing value is ':'
    std::vector<option> names;
    for (const Flag& flag : kFlags) {
        letters += fmt::format("{}{}", flag.letter, flag.placeholder != nullptr ? ":" : "");
        names.push_back(
            {flag.name, flag.placeholder != nullptr ? required_argument : no_argument, nullptr, flag.letter});
    }
    names.push_back({});

    FluidSynthCall call;
    const auto count = static_cast<int>(arguments.size());
    optind = 0;
    for (int letter = 0;
         (letter = getopt_long(count, arguments.data(), letters.c_str(), names.data(), nullptr)) != -1;) {
        if (letter == kFile) {
            addFile(call, optarg);
        } else if (const Flag* flag = std::ranges::find(kFlags, letter, &Flag::letter);
                   flag != std::end(kFlags)) {
            flag->apply(call, flag->placeholder != nullptr ? optarg : "");
        } else {
            const std::string word = optopt != 0 ? fmt::format("-{:c}", optopt) : arguments[optind - 1];
            throw UsageError(fmt::format("{} {} (see `tutti --help`)", word,
                                         letter == ':' ? "needs a value" : "is no flag"));
        }
    }
    for (const char* file : arguments.subspan(optind)) {  // those after `--`
        addFile(call, file);
    }
    return call;
}

std::string fluidSynthFlagHelp() {
    std::string help;
    for (const Flag& flag : kFlags) {
        const std::string form = fmt::format("-{}, --{} {}", flag.letter, flag.name,
                                             flag.placeholder != nullptr ? flag.placeholder : "");
        help += fmt::format("  {:32} {}\n", form, flag.help);
    }
    return help;
}

}  // namespace tutti::cli
