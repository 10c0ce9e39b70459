#include "engine/files/scala.h"

#include <fmt/format.h>

#include <cmath>

namespace tutti::engine {
namespace {

constexpr int kMostDegrees = 65536;
/// For a key that is left out, or whose pitch is out of range.
constexpr Cents kUnmapped = -1;

/// The lines that are not comments. An error says what was expected, and never quotes the file.
class ScalaLines {
public:
    explicit ScalaLines(const TextFile& file) : file_(file) {}

    /// Without the blanks before it.
    std::optional<std::string_view> line() {
        while (next_ < file_.lineCount()) {
            std::string_view text = file_.line(next_++);
            text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
            if (!text.starts_with('!')) {
                return text;
            }
        }
        return std::nullopt;
    }

    /// The next line that is not empty.
    std::optional<std::string_view> value() {
        std::optional<std::string_view> text = line();
        while (text && text->empty()) {
            text = line();
        }
        return text;
    }

    static std::string_view firstWord(std::string_view text) {
        return text.substr(0, text.find_first_of(" \t!"));
    }

    int whole(std::optional<std::string_view> text, std::string_view what, int lowest, int highest) const {
        const std::optional<int> number = text ? parseWhole(firstWord(*text), lowest, highest) : std::nullopt;
        if (!number) {
            expected(fmt::format("{}, a whole number from {} to {}", what, lowest, highest),
                     text.has_value());
        }
        return *number;
    }

    [[noreturn]] void expected(std::string_view what, bool found = true) const {
        refuse(file_.place(std::max<std::size_t>(next_, 1) - 1),
               fmt::format("{} {}", found ? "expected" : "the file ends before", what));
    }

private:
    const TextFile& file_;
    std::size_t next_ = 0;
};

/// With a dot it is in cents, and otherwise a ratio. What follows is a comment.
std::optional<double> centsIn(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t!/"));
    const std::optional<double> first = parseNumber(word);
    if (word.find('.') != std::string_view::npos || !first) {
        return first;
    }
    const auto from = [&](std::size_t at) {
        return text.substr(std::min(text.find_first_not_of(" \t", at), text.size()));
    };
    text = from(word.size());
    const std::optional<double> below =
        text.starts_with('/') ? parseNumber(ScalaLines::firstWord(from(1))) : 1;
    return below && *first > 0 && *below > 0 ? std::optional(1200 * (std::log2(*first) - std::log2(*below)))
                                             : std::nullopt;
}

int floorDivide(int value, int divisor) {
    return static_cast<int>(std::floor(static_cast<double>(value) / divisor));
}

struct ScalaScale {
    double centsOf(int degree) const {
        const auto size = static_cast<int>(steps.size());
        const int periods = floorDivide(degree, size);
        const int within = degree - periods * size;
        return periods * steps.back() + (within == 0 ? 0 : steps[within - 1]);
    }

    std::string name = "Equal";
    /// From degree 1 up to the period.
    std::vector<double> steps{100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200};
};

ScalaScale readScale(const TextFile& file) {
    ScalaLines lines(file);
    ScalaScale scale{printable(lines.line().value_or("")), {}};
    for (int left = lines.whole(lines.value(), "the number of notes", 1, kMostDegrees); left > 0; --left) {
        const std::optional<std::string_view> text = lines.value();
        const std::optional<double> cents = text ? centsIn(*text) : std::nullopt;
        if (!cents) {
            lines.expected("a pitch, in cents such as 701.955 or as a ratio such as 3/2", text.has_value());
        }
        scale.steps.push_back(*cents);
    }
    return scale;
}

struct Keymap {
    /// From the scale's start. Empty for a key that is left out.
    std::optional<double> centsOf(int key, const ScalaScale& scale) const {
        if (degrees.empty()) {
            return scale.centsOf(key - middle);
        }
        const auto size = static_cast<int>(degrees.size());
        const int repeats = floorDivide(key - middle, size);
        const std::optional<int> degree = degrees[key - middle - repeats * size];
        const double period = periodDegree != 0 ? scale.centsOf(periodDegree) : scale.steps.back();
        return degree ? std::optional(scale.centsOf(*degree) + repeats * period) : std::nullopt;
    }

    int first = 0;
    int last = 127;
    int middle = 60;
    int reference = 60;
    double referenceCents = 6000;
    int periodDegree = 0;
    /// Empty gives each key the next degree.
    std::vector<std::optional<int>> degrees;
};

Keymap readKeymap(const TextFile& file, const ScalaScale& scale) {
    ScalaLines lines(file);
    Keymap map;
    map.degrees.resize(lines.whole(lines.value(), "the size of the map", 0, kMostDegrees));
    map.first = lines.whole(lines.value(), "the first key", 0, 127);
    map.last = lines.whole(lines.value(), "the last key", 0, 127);
    map.middle = lines.whole(lines.value(), "the key of the first degree", -kMostDegrees, kMostDegrees);
    map.reference = lines.whole(lines.value(), "the reference key", -kMostDegrees, kMostDegrees);
    const std::optional<std::string_view> text = lines.value();
    const double hertz = text ? parseNumber(ScalaLines::firstWord(*text)).value_or(0) : 0;
    if (hertz <= 0) {
        lines.expected("the reference frequency, in hertz", text.has_value());
    }
    map.referenceCents = 6900 + 1200 * std::log2(hertz / 440);
    map.periodDegree = lines.whole(lines.value(), "the degree of the octave", 0, kMostDegrees);
    for (std::optional<int>& degree : map.degrees) {
        // Keys that are left out at the end need not be listed.
        if (const auto entry = lines.value(); entry && !sameWord(ScalaLines::firstWord(*entry), "x")) {
            degree = lines.whole(entry, "x or a degree", -kMostDegrees, kMostDegrees);
        }
    }
    if (!map.centsOf(map.reference, scale)) {
        lines.expected("the reference key to have a degree");
    }
    return map;
}

}  // namespace

midi::Tuning readScala(const TextFile* scale, const TextFile* keymap) {
    const ScalaScale steps = scale != nullptr ? readScale(*scale) : ScalaScale{};
    const Keymap map = keymap != nullptr ? readKeymap(*keymap, steps) : Keymap{};
    midi::Tuning tuning = midi::Tuning::unnamed(0, 0);
    tuning.rename(steps.name);
    const double start = map.referenceCents - *map.centsOf(map.reference, steps);
    for (int key = map.first; key <= map.last; ++key) {
        const std::optional<double> cents = map.centsOf(key, steps);
        // Rounding may put key 0 just below its place.
        const bool sounds = cents && start + *cents > -0.001 && start + *cents <= midi::Tuning::kHighestPitch;
        tuning.pitches[key] = sounds ? static_cast<Cents>(std::max(start + *cents, 0.0)) : kUnmapped;
    }
    return tuning;
}

midi::Tuning readScalaFiles(const std::filesystem::path& scale, const std::filesystem::path& keymap) {
    const auto open = [](const std::filesystem::path& path) {
        return path.empty() ? std::nullopt : std::optional(TextFile(path));
    };
    const std::optional<TextFile> steps = open(scale);
    const std::optional<TextFile> map = open(keymap);
    return readScala(steps ? &*steps : nullptr, map ? &*map : nullptr);
}

}  // namespace tutti::engine
