#pragma once

#include <functional>

#include "banks/sfz/files.h"
#include "base/byte_source.h"

namespace tutti::banks::sfz {

/// A header or an opcode, without comments and with the defines filled in.
struct Token {
    bool isHeader = false;
    /// In lower case.
    std::string name;
    std::string value;
};

/// Returns what to say of a token that is ignored, or nothing if it was understood.
using TokenReader = std::function<std::optional<std::pair<Fault, std::string>>(const Token&)>;

/// Reads an instrument and all that it includes. Nothing from an included file reaches a message unless some
/// of it was understood, since the file could be any of the user's. Throws ReadError.
void readTokens(const ByteSource& source, Files& files, Faults& faults, const TokenReader& reader);

}  // namespace tutti::banks::sfz
