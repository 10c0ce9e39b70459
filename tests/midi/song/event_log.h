#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <string>
#include <utility>

#include "midi/event.h"

namespace tutti::test {

/// Messages as text, so that a failure can be read: "on 0 60 127, sysex 0 7E 7F 09 01".
class EventLog {
public:
    void add(const midi::Event& event) {
        constexpr std::array kNames{"off", "on", "touch", "cc", "program", "pressure", "bend"};
        text_ += text_.empty() ? "" : ", ";
        if (event.kind == midi::Kind::Reset) {
            text_ += fmt::format("reset {}", event.channel);
        } else if (event.kind == midi::Kind::SysEx) {
            text_ += fmt::format("sysex {} {:02X}", event.channel, fmt::join(event.sysex, " "));
        } else {
            const char* name = kNames.at((static_cast<int>(event.kind) >> 4) - 8);
            // As its two data bytes.
            const bool numbered = event.kind < midi::Kind::ChannelPressure;
            const auto value = static_cast<int>(event.value);
            text_ += fmt::format("{} {} {} {}", name, event.channel, numbered ? event.number : value % 128,
                                 numbered ? value : value / 128);
        }
    }

    /// What has been added since the last call.
    std::string take() { return std::exchange(text_, {}); }

private:
    std::string text_;
};

/// Whether the front half can be given it.
inline bool isWellFormed(const midi::Event& event) {
    int bits = event.number | static_cast<int>(event.value) >> (event.kind == midi::Kind::PitchBend ? 7 : 0);
    for (const std::uint8_t byte : event.sysex) {
        bits |= byte;
    }
    return bits < 128 && (event.kind == midi::Kind::SysEx) == !event.sysex.empty();
}

}  // namespace tutti::test
