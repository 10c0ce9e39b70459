#include "hosts/osc/control/binding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/os/atomic_file.h"
#include "base/printable.h"
#include "base/text_file.h"
#include "engine/synth/synth.h"
#include "hosts/shell/words.h"

namespace tutti::osc {
namespace {

constexpr std::string_view kFileMark = "tutti-bindings";
constexpr std::string_view kFileVersion = "1";

std::vector<std::string> wordsOf(std::string_view line) {
    shell::Words split = shell::splitWords(line);
    if (split.openQuote != 0) {
        throw std::runtime_error("a quotation mark is not closed");
    }
    return std::move(split.words);
}

double numberIn(const std::string& word) {
    const std::optional<double> number = parseNumber(word);
    if (!number) {
        throw std::runtime_error(fmt::format("'{}' is not a number", printable(word.substr(0, 80))));
    }
    return *number;
}

int indexIn(const std::string& word, std::string_view what, int count) {
    const std::optional<int> index = parseWhole(word, 0, count - 1);
    if (!index) {
        throw std::runtime_error(fmt::format("{} is not a {}, 0 to {}", numberIn(word), what, count - 1));
    }
    return *index;
}

Binding parseBinding(const std::vector<std::string>& words) {
    if (words.size() != 3 && words.size() != 5) {
        throw std::runtime_error("expected CHANNEL CONTROLLER PARAMETER [LOW HIGH]");
    }
    const Control control = Control::named(words[2]);
    Binding binding = words.size() == 3 ? Binding::to(control)
                                        : Binding::to(control, numberIn(words[3]), numberIn(words[4]));
    binding.channel = indexIn(words[0], "channel", kMaxChannels);
    binding.controller = indexIn(words[1], "controller", midi::cc::kAllSoundOff);
    return binding;
}

/// Checks the first line that is not blank or a comment, and returns the index of the one after it.
std::size_t skipHeader(const TextFile& file) {
    for (std::size_t line = 0; line < file.lineCount(); ++line) {
        const std::vector<std::string> words = shell::splitWords(file.line(line)).words;
        if (words.empty()) {
            continue;
        }
        if (words.size() != 2 || words[0] != kFileMark) {
            break;
        }
        if (words[1] != kFileVersion) {
            throw std::runtime_error(
                fmt::format("{}: these bindings are of version {}; this Tutti reads version {}",
                            file.place(line), printable(words[1].substr(0, 20)), kFileVersion));
        }
        return line + 1;
    }
    throw std::runtime_error(fmt::format("{}: not a file of bindings, which begins with '{} {}'", file.name(),
                                         kFileMark, kFileVersion));
}

void refuseToDestroy(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored) && !std::filesystem::is_empty(path, ignored)) {
        try {
            skipHeader(TextFile(path));
        } catch (const std::runtime_error&) {
            throw WriteError(path, "it exists, and is not a file of bindings that this Tutti can read");
        }
    }
}

}  // namespace

Binding Binding::to(Control control) noexcept {
    // Most of the polyphony's range can be had only at the start, and would be dead travel.
    const double high = control == Control::of(engine::Param::Polyphony)
                            ? engine::SynthOptions().polyphonyCeiling
                            : control.parameter().maximum;
    return {control, control.parameter().minimum, high};
}

Binding Binding::to(Control control, double low, double high) {
    const engine::Parameter& parameter = control.parameter();
    // Compared as floats, which is how OSC carries the ends of a range.
    const auto fits = [&](double end) {
        return static_cast<float>(parameter.clamp(end)) == static_cast<float>(end);
    };
    if (!fits(low) || !fits(high) || low == high) {
        throw std::runtime_error(
            fmt::format("{} needs two different {} from {:g} to {:g}, not {:g} and {:g}", control.name(),
                        parameter.type == engine::ParamType::Float ? "numbers" : "whole numbers",
                        parameter.minimum, parameter.maximum, low, high));
    }
    return {control, parameter.clamp(low), parameter.clamp(high)};
}

double Binding::valueAt(int position) const noexcept {
    engine::Parameter span = control.parameter();
    span.minimum = std::min(low, high);
    span.maximum = std::max(low, high);
    return span.valueAt((low < high ? position : 127 - position) / 127.0);
}

std::string Binding::text() const {
    return fmt::format("{} {} {} {} {}", channel, controller, control.name(), low, high);
}

bool isLearnable(int controller) noexcept {
    using namespace midi::cc;
    return controller != kBankMsb && controller != kBankLsb &&
           (controller < kNrpnLsb || controller > kRpnMsb) && controller < kAllSoundOff;
}

std::vector<Binding> decodeBindings(const TextFile& file) {
    std::vector<Binding> bindings;
    for (std::size_t line = skipHeader(file); line < file.lineCount(); ++line) {
        try {
            const std::vector<std::string> words = wordsOf(file.line(line));
            if (words.empty()) {
                continue;
            }
            const Binding binding = parseBinding(words);
            const auto earlier = std::ranges::find(bindings, binding.control, &Binding::control);
            if (earlier == bindings.end()) {
                bindings.push_back(binding);
            } else if (*earlier != binding) {
                throw std::runtime_error(binding.control.name() + " is already bound on an earlier line");
            }
        } catch (const std::runtime_error& error) {
            throw std::runtime_error(fmt::format("{}: {}", file.place(line), error.what()));
        }
    }
    return bindings;
}

std::string encodeBindings(std::span<const Binding> bindings) {
    std::string text =
        fmt::format("{} {}\n# channel controller parameter low high\n", kFileMark, kFileVersion);
    for (const Binding& binding : bindings) {
        text += binding.text() + '\n';
    }
    return text;
}

void writeBindings(const std::filesystem::path& path, std::span<const Binding> bindings) {
    refuseToDestroy(path);
    os::AtomicFile file(path);
    file.write(encodeBindings(bindings));
    file.commit(os::AtomicFile::Durability::Synced);
}

}  // namespace tutti::osc
