#include "hosts/cli/fluidsynth_flags.h"

#include <fmt/core.h>
#include <getopt.h>

#include <algorithm>

#include "engine/file_kind.h"
#include "engine/files/file_format.h"

namespace tutti::cli {
namespace {

using engine::Param;
using Value = const std::string&;

struct Flag {
    char letter;
    /// Null if it has no long form.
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
    value == "help" ? void(call.answer = kList() + "\n") : call.settings.set(kId, value);
}

void assign(FluidSynthCall& call, Value value) {
    value == "help" ? void(call.answer = engine::parameterReference()) : call.settings.assign(value);
}

void ignore(FluidSynthCall& /*call*/, Value /*value*/) {}

constexpr Flag kFlags[] = {
    {'C', "chorus", "0|1", "Turn the chorus on or off", setParam<Param::ChorusActive>},
    {'E', "audio-file-endian", "ORDER", "Byte order for -F: auto, little, big or cpu",
     setParam<Param::FileEndian>},
    {'F', "fast-render", "FILE", "Render the songs to FILE; - is standard output",
     [](FluidSynthCall& call, Value value) { call.output = value; }},
    {'g', "gain", "FACTOR", "Master gain, 0 to 10 (default 0.2)", setParam<Param::Gain>},
    {'i', "no-shell", nullptr, "Read no commands from standard input", ignore},
    {'n', "no-midi-in", nullptr, "Open no MIDI input", ignore},
    {'o', nullptr, "NAME=VALUE", "Change a setting; `-o help` lists them", assign},
    {'O', "audio-file-format", "FORMAT", "Sample format for -F; `help` lists them",
     setOrList<Param::FileFormat, engine::sampleFormatNames>},
    {'q', "quiet", nullptr, "Print only warnings and errors",
     [](FluidSynthCall& call, Value) { call.quiet = true; }},
    {'r', "sample-rate", "HZ", "Sample rate", setParam<Param::SampleRate>},
    {'R', "reverb", "0|1", "Turn the reverb on or off", setParam<Param::ReverbActive>},
    {'T', "audio-file-type", "TYPE", "File type for -F; `help` lists them",
     setOrList<Param::FileType, engine::fileTypeNames>},
    {'V', "version", nullptr, "Print the version",
     [](FluidSynthCall& call, Value) { call.answer = "Tutti " TUTTI_VERSION "\n"; }},
    {'z', "audio-bufsize", "FRAMES", "Buffer size; it never changes a rendered file", ignore},
};

void addFile(FluidSynthCall& call, const std::filesystem::path& path) {
    engine::looksLikeBank(path) ? call.banks.push_back({path}) : call.songs.push_back(path);
}

}  // namespace

FluidSynthCall parseFluidSynthFlags(Arguments arguments) {
    constexpr int kFile = 1;
    std::string letters = "-:";  // files come in their turn, as kFile; a missing value is ':'
    std::vector<option> names;
    for (const Flag& flag : kFlags) {
        letters += fmt::format("{}{}", flag.letter, flag.placeholder != nullptr ? ":" : "");
        if (flag.name != nullptr) {
            names.push_back({flag.name, flag.placeholder != nullptr ? required_argument : no_argument,
                             nullptr, flag.letter});
        }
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
        const std::string form = fmt::format("-{}{}{} {}", flag.letter, flag.name != nullptr ? ", --" : "",
                                             flag.name != nullptr ? flag.name : "",
                                             flag.placeholder != nullptr ? flag.placeholder : "");
        help += fmt::format("  {:32} {}\n", form, flag.help);
    }
    return help;
}

}  // namespace tutti::cli
