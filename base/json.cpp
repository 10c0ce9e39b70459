#include "base/json.h"

#include <fmt/format.h>

#include "base/printable.h"

namespace tutti {

std::string jsonString(std::string_view bytes) {
    const bool isText = isUtf8(bytes);
    std::string json = "\"";
    for (const unsigned char byte : bytes) {
        const bool plain = byte >= 128 ? isText : byte != '"' && byte != '\\' && byte >= ' ';
        json += plain ? std::string(1, static_cast<char>(byte))
                      : fmt::format("\\u{:04x}", byte + (byte >= 128 ? 0xDC00 : 0));
    }
    return json + '"';
}

}  // namespace tutti
