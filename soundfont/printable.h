#pragma once

#include <string>
#include <string_view>

namespace tutti::sf {

/// Text from a file as valid UTF-8 without control characters. Bytes that are not UTF-8 are read as
/// Shift-JIS if they look like it, and otherwise as Latin-1.
std::string printable(std::string_view bytes);

}  // namespace tutti::sf
