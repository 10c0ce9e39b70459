#include "hosts/plugin/fields.h"

#include <fmt/format.h>

#include <charconv>

#include "base/text_file.h"

namespace tutti::plugin {
namespace {

template <class Number>
std::optional<Number> wholeNumber(std::string_view text, int base = 10) {
    Number value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

template <class Number>
Number inRange(const Field& field, std::optional<Number> parsed, Number lowest, Number highest) {
    if (!parsed || *parsed < lowest || *parsed > highest) {
        throw StateError(fmt::format("{:.20} is not a number from {} to {}", field.name, lowest, highest));
    }
    return *parsed;
}

}  // namespace

std::int64_t Field::wideNumber(std::int64_t lowest, std::int64_t highest) const {
    return inRange(*this, wholeNumber<std::int64_t>(value), lowest, highest);
}

double Field::real(double lowest, double highest) const {
    return inRange(*this, parseNumber(value), lowest, highest);
}

std::string Field::text() const {
    std::optional<std::string> bytes = unescaped(value);
    if (!bytes) {
        throw StateError(fmt::format("{:.20} has a stray % or a zero byte", name));
    }
    return std::move(*bytes);
}

int Field::indexAfter(std::string_view prefix) const {
    return name.starts_with(prefix) ? wholeNumber<int>(name.substr(prefix.size())).value_or(-1) : -1;
}

std::optional<Field> takeField(std::string_view& text) {
    constexpr std::string_view kSpace = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(kSpace));
    text.remove_prefix(word.size());
    if (word.empty()) {
        return std::nullopt;
    }
    const std::size_t equals = word.find('=');
    if (equals == std::string_view::npos) {
        throw StateError("a word is not of the form name=value");
    }
    return Field{word.substr(0, equals), word.substr(equals + 1)};
}

void takeVersion(std::string_view& text, std::string_view name, int newest) {
    text = withoutMark(text);
    const std::optional<Field> field = takeField(text);
    if (!field || field->name != name) {
        throw StateError("it does not begin with its version");
    }
    if (const int version = field->number(1, 9999); version > newest) {
        throw StateError(fmt::format("it has version {}, which needs a newer Tutti", version));
    }
}

std::string escaped(std::string_view text) {
    std::string result;
    for (const unsigned char byte : text) {
        result += byte > ' ' && byte < 127 && byte != '%' ? std::string(1, static_cast<char>(byte))
                                                          : fmt::format("%{:02X}", byte);
    }
    return result;
}

std::optional<std::string> unescaped(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '%') {
            const std::string_view digits = text.substr(at + 1, 2);
            result +=
                static_cast<char>(digits.size() == 2 ? wholeNumber<unsigned>(digits, 16).value_or(0) : 0);
            at += 2;
        } else {
            result += text[at];
        }
    }
    return result.find('\0') == std::string::npos ? std::optional(result) : std::nullopt;
}

}  // namespace tutti::plugin
