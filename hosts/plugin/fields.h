// Saved text: words of the form name=value, between any white space.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tutti::plugin {

/// Its message names only fields that were recognised, so no stray byte reaches a host's log.
class StateError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Its readers throw StateError.
struct Field {
    std::string_view name;
    std::string_view value;

    int number(int lowest, int highest) const { return static_cast<int>(wideNumber(lowest, highest)); }
    std::int64_t wideNumber(std::int64_t lowest, std::int64_t highest) const;
    double real(double lowest, double highest) const;
    /// Undoes escaped().
    std::string text() const;
    /// The 7 of `cc7`, or -1.
    int indexAfter(std::string_view prefix) const;
};

/// Takes the first off `text`. Throws StateError.
std::optional<Field> takeField(std::string_view& text);
/// Takes the field that begins a format. Throws StateError if it is not there, or above `newest`.
void takeVersion(std::string_view& text, std::string_view name, int newest);

/// Any bytes as a value: all but the visible ASCII characters are written as in a URI, such as %20.
std::string escaped(std::string_view text);
/// Nothing if a % is not followed by two hexadecimal digits, or stands for a zero.
std::optional<std::string> unescaped(std::string_view text);

}  // namespace tutti::plugin
