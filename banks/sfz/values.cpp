#include "banks/sfz/values.h"

#include <charconv>
#include <cmath>

#include "base/printable.h"

namespace tutti::banks::sfz {

OpcodeName::OpcodeName(std::string_view name) : whole(name) {
    constexpr std::size_t kMostDigits = 4;
    std::erase(whole, '_');
    const std::size_t digits = whole.find_last_not_of("0123456789") + 1;
    const bool numbered = digits < whole.size() && whole.size() - digits <= kMostDigits;
    stem = whole.substr(0, numbered ? digits : whole.size());
    number = numbered ? std::stoi(whole.substr(digits)) : -1;
}

double Value::number() {
    /// Groups go up to 2^32.
    constexpr double kLargest = 1e10;
    const std::string_view text = text_.substr(text_.starts_with('+') ? 1 : 0);
    double value = 0;
    const bool read =
        std::from_chars(text.begin(), text.end(), value).ec == std::errc() && std::isfinite(value);
    failed_ = failed_ || !read;
    return read ? std::clamp(value, -kLargest, kLargest) : 0;
}

int Value::whole(int lowest, int highest) {
    return static_cast<int>(std::clamp<double>(number(), lowest, highest));
}

int Value::key() {
    constexpr int kFar = 1000;
    constexpr std::string_view kScale = "c d ef g a b";
    const std::string name = lowerCase(text_.substr(0, 8));
    const std::size_t step = name.empty() ? std::string_view::npos : kScale.find(name.front());
    if (step == std::string_view::npos) {
        const int key = whole(-kFar, kFar);
        return key < 0 ? key : key + keyOffset_;
    }
    const int accidental = name.size() < 3 ? 0 : name[1] == '#' ? 1 : name[1] == 'b' ? -1 : 0;
    Value octave(std::string_view(name).substr(accidental != 0 ? 2 : 1), 0);
    const int key = 12 * (octave.whole(-2, 20) + 1) + static_cast<int>(step) + accidental;
    failed_ = failed_ || octave.failed_;
    return key + keyOffset_;
}

int Value::choice(std::initializer_list<std::string_view> words) {
    const auto* found =
        std::ranges::find(words, OpcodeName(lowerCase(text_.substr(0, text_.find_first_of(" \t")))).whole);
    failed_ = failed_ || found == words.end();
    return found != words.end() ? static_cast<int>(found - words.begin()) : 0;
}

}  // namespace tutti::banks::sfz
