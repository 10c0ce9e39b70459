#include "hosts/shell/command.h"

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "base/printable.h"
#include "hosts/shell/shell.h"
#include "hosts/shell/words.h"

namespace tutti::shell {

std::filesystem::path expandHome(std::string_view path) {
    const char* home = std::getenv("HOME");
    return home != nullptr && path.starts_with("~/") ? home + std::string(path.substr(1)) : std::string(path);
}

engine::Synth& Call::synth() const {
    return shell.synth();
}

void Call::require(std::size_t count, std::string_view complaint) const {
    if (size() < count) {
        fail(complaint);
    }
}

void Call::requireNumbers(std::size_t count) const {
    require(count);
    for (std::size_t index = 0; index < count; ++index) {
        number(index);
    }
}

const std::string& Call::word(std::size_t index) const {
    require(index + 1);
    return arguments[index];
}

double Call::number(std::size_t index) const {
    const std::optional<double> value = parseNumber(word(index));
    if (!value) {
        fail("invalid argument");
    }
    return *value;
}

int Call::integer(std::size_t index, std::string_view complaint) const {
    const std::optional<double> value = parseNumber(word(index));
    if (!value) {
        fail(complaint);
    }
    return static_cast<int>(std::clamp<double>(*value, INT_MIN, INT_MAX));
}

int Call::integer(std::size_t index, int lowest, int highest) const {
    const int value = integer(index);
    if (value < lowest || value > highest) {
        // FluidSynth fails without a reply, so the output stays empty.
        throw std::out_of_range(
            fmt::format("{}: {} is not within {} to {}", name, word(index), lowest, highest));
    }
    return value;
}

int Call::channelCount() const {
    return static_cast<int>(synth().get(engine::Param::MidiChannels));
}

int Call::channel(std::size_t index) const {
    return integer(index, 0, channelCount() - 1);
}

std::filesystem::path Call::file(std::size_t index) const {
    if (!session.mayNameFiles()) {
        fail("files can be named only from the synthesizer's own machine");
    }
    std::filesystem::path path = expandHome(word(index));
    if (std::error_code ignored; is_other(path, ignored) && path != "/dev/null") {
        fail(fmt::format("{} is not an ordinary file", printable(path.string())));
    }
    return path;
}

void Call::fail(std::string_view cause) const {
    throw CommandError(fmt::format("{}: {}", name, cause));
}

std::vector<std::string> completeFile(std::span<const std::string> /*before*/, std::string_view typed) {
    const std::string folder(typed.substr(0, typed.rfind('/') + 1));
    const bool wantsHidden = typed.substr(folder.size()).starts_with('.');
    std::vector<std::string> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder.empty() ? "." : expandHome(folder), error), end;
         entry != end; entry.increment(error)) {
        const std::string name = entry->path().filename().string();
        if (wantsHidden || !name.starts_with('.')) {
            paths.push_back(folder + name + (entry->is_directory(error) ? "/" : ""));
        }
    }
    return paths;
}

Completion completeWords(std::vector<std::string> words) {
    return [words = std::move(words)](std::span<const std::string> before, std::string_view) {
        return before.empty() ? words : std::vector<std::string>();
    };
}

}  // namespace tutti::shell
