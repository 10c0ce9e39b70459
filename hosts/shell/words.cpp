#include "hosts/shell/words.h"

namespace tutti::shell {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\v\f";

bool isOneOf(char c, std::string_view set) {
    return set.find(c) != std::string_view::npos;
}

bool escapes(char quote, char next) {
    return quote == 0 || (quote == '"' && isOneOf(next, "\"\\$`"));
}

}  // namespace

Words splitWords(std::string_view line) {
    Words result;
    char& quote = result.openQuote;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char c = line[i];
        if (quote == 0 && isOneOf(c, kBlanks)) {
            result.endsInWord = false;
            continue;
        }
        if (!result.endsInWord) {
            if (c == '#') {
                break;
            }
            result.words.emplace_back();
            result.endsInWord = true;
        }
        if (c == '\\' && i + 1 < line.size() && escapes(quote, line[i + 1])) {
            result.words.back() += line[++i];
        } else if (quote == 0 && isOneOf(c, "\"'")) {
            quote = c;
        } else if (quote != 0 && c == quote) {
            quote = 0;
        } else {
            result.words.back() += c;
        }
    }
    return result;
}

std::string escapeWord(std::string_view word) {
    std::string escaped;
    for (const char c : word) {
        if (isOneOf(c, kBlanks) || isOneOf(c, "\"'\\#")) {
            escaped += '\\';
        }
        escaped += c;
    }
    return escaped;
}

}  // namespace tutti::shell
