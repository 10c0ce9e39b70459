#pragma once

#include <string>
#include <string_view>

namespace tutti {

/// With its quotes. In what is not UTF-8, such as some names of files, each byte from 128 becomes U+DC00 plus
/// its value, which Python takes for that byte.
std::string jsonString(std::string_view bytes);

}  // namespace tutti
