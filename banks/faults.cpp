#include "banks/faults.h"

#include <algorithm>

#include "base/printable.h"

namespace tutti::banks {
namespace {

constexpr std::size_t kNamesShown = 3;

const char* describe(Fault fault) {
    switch (fault) {
    case Fault::TableSize:
        return "read only the whole records of tables that are cut short";
    case Fault::TableIndex:
        return "ignored entries whose indices are out of order in";
    case Fault::LowBytesSize:
        return "playing 16 of 24 bits because of a chunk of the wrong size";
    case Fault::DuplicatePreset:
        return "ignored presets whose bank and program are already taken";
    case Fault::MissingInstrument:
        return "ignored zones whose instrument does not exist in";
    case Fault::MissingSample:
        return "ignored zones whose sample does not exist in";
    case Fault::StrayZone:
        return "ignored global zones that do not come first in";
    case Fault::MisplacedRange:
        return "ignored key or velocity ranges that do not come first in their zone in";
    case Fault::IllegalModulator:
        return "ignored modulators with an illegal source, destination or transform in";
    case Fault::BrokenLink:
        return "ignored modulators whose links are circular or lead nowhere in";
    case Fault::TooManyModulators:
        return "ignored modulators past the limit for one zone in";
    case Fault::RomSample:
        return "disabled samples that are in a sound card's ROM";
    case Fault::EmptySample:
        return "disabled samples that have no data";
    case Fault::CutSample:
        return "shortened samples that run past the end of the data";
    case Fault::SampleRate:
        return "assumed 44100 Hz for samples without a usable rate";
    case Fault::SampleLoop:
        return "repaired loops that run backwards or leave their sample";
    case Fault::UndecodableSample:
        return "disabled samples that cannot be decoded";
    }
    return "";
}

}  // namespace

std::vector<std::string> Faults::warnings() const {
    std::vector<std::string> lines;
    for (const auto& [fault, names] : names_) {
        std::string line = printable(source_).append(": ").append(describe(fault));
        auto name = names.begin();
        for (std::size_t i = 0; i < std::min(names.size(), kNamesShown); ++i) {
            line.append(i == 0 ? ": \"" : ", \"").append(*name++).append("\"");
        }
        if (names.size() > kNamesShown) {
            line.append(" and ").append(std::to_string(names.size() - kNamesShown)).append(" more");
        }
        lines.push_back(std::move(line));
    }
    return lines;
}

}  // namespace tutti::banks
