#include "hosts/cli/synth_options.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engine/settings/configuration.h"

namespace tutti::cli {
namespace {

/// Reads PATH or PATH:OFFSET. A file whose own name ends like an offset is taken as it is.
BankChoice parseBank(const std::string& text) {
    const std::size_t colon = text.rfind(':');
    std::error_code ignored;
    if (colon != std::string::npos && !std::filesystem::exists(text, ignored)) {
        int offset = 0;
        const char* end = text.data() + text.size();
        const auto parsed = std::from_chars(text.data() + colon + 1, end, offset);
        if (parsed.ec == std::errc() && parsed.ptr == end) {
            return {text.substr(0, colon), offset};
        }
    }
    return {text};
}

}  // namespace

SynthOptions::SynthOptions(OptionParser& parser) : parser_(parser) {
    parser.add("-f,--font", "BANK[:OFFSET]", fonts_,
               "An SF2, SF3, DLS or SFZ bank. Repeat it to stack banks: later ones win. OFFSET is added to "
               "its bank numbers. Default: the system's General MIDI bank.");
    parser.add("--set", "NAME=VALUE", assignments_, "Change a setting. `tutti -o help` lists them.");
    addShorthand("-r,--rate", "HZ", engine::Param::SampleRate);
    addShorthand("-g,--gain", "FACTOR", engine::Param::Gain);
    addShorthand("--scale", "FILE", engine::Param::ScalaScale);
    addShorthand("--keymap", "FILE", engine::Param::ScalaKeymap);
    parser.addFlag("-q,--quiet", quiet_, "Print only warnings and errors.");
}

void SynthOptions::addShorthand(const std::string& names, const std::string& placeholder, engine::Param id) {
    const std::string initial = engine::Settings().text(id);
    parser_.add(names, placeholder, shorthands_.emplace_back(Shorthand{id, {}}).text,
                fmt::format("{}{}", engine::parameter(id).description,
                            initial.empty() ? "" : fmt::format(" Default: {}.", initial)));
}

void SynthOptions::addNoLoopPoints() {
    parser_.addFlag("--no-loop-points", wholeSongs_, "Repeat the whole song even if it marks a loop.");
}

engine::Settings SynthOptions::settings() const {
    engine::Settings settings;
    for (const std::string& assignment : assignments_) {
        settings.assign(assignment);
    }
    for (const Shorthand& shorthand : shorthands_) {
        if (shorthand.text) {
            settings.set(shorthand.id, *shorthand.text);
        }
    }
    if (wholeSongs_) {
        settings.setNumber(engine::Param::LoopPoints, 0);
    }
    engine::tuningFor(settings);  // a faulty file is one error, and not one for each song
    return settings;
}

std::vector<BankChoice> SynthOptions::banks() const {
    std::vector<BankChoice> banks;
    std::ranges::transform(fonts_, std::back_inserter(banks), parseBank);
    return banks;
}

}  // namespace tutti::cli
