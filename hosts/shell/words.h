// The syntax of a line of commands.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_file.h"

namespace tutti::shell {

struct Words {
    std::vector<std::string> words;
    /// Whether the line ends within its last word, so that more typing would lengthen it.
    bool endsInWord = false;
    /// The quotation mark that was opened and not closed, or 0.
    char openQuote = 0;
};

/// Splits at blanks, as a POSIX shell does: quotes and backslashes protect them, and a word that begins
/// with # starts a comment.
Words splitWords(std::string_view line);
/// With a backslash before each character that splitWords() would not take as it is.
std::string escapeWord(std::string_view word);
}  // namespace tutti::shell
