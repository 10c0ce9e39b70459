#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <string>
#include <utility>

#include "midi/message.h"

namespace tutti::test {

/// Messages as text, so that a failure can be read: "on 0 60 127, sysex 0 7E 7F 09 01".
class MessageLog {
public:
    void add(const midi::Message& message) {
        constexpr std::array kNames{"off", "on", "touch", "cc", "program", "pressure", "bend"};
        text_ += text_.empty() ? "" : ", ";
        if (message.kind == midi::Kind::Reset) {
            text_ += fmt::format("reset {}", message.channel);
        } else if (message.kind == midi::Kind::SysEx) {
            text_ += fmt::format("sysex {} {:02X}", message.channel, fmt::join(message.sysex, " "));
        } else {
            const char* name = kNames.at((static_cast<int>(message.kind) >> 4) - 8);
            text_ += fmt::format("{} {} {} {}", name, message.channel, message.data1, message.data2);
        }
    }

    /// What has been added since the last call.
    std::string take() { return std::exchange(text_, {}); }

private:
    std::string text_;
};

/// Whether the front half can be given it.
inline bool isWellFormed(const midi::Message& message) {
    int bits = message.data1 | message.data2;
    for (const std::uint8_t byte : message.sysex) {
        bits |= byte;
    }
    return bits < 128 && (message.kind == midi::Kind::SysEx) == !message.sysex.empty();
}

}  // namespace tutti::test
