#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "midi/event.h"

namespace tutti::midi {

/// Turns the bytes of one live input into messages, however they are divided between calls. It allocates
/// nothing. System common and real-time messages are dropped, except for system reset.
class StreamParser {
public:
    /// A longer SysEx message is dropped whole. The longest that is understood has about 520 bytes.
    static constexpr std::size_t kMaxSysExBytes = 4096;

    /// `port` is 0 to 15, and picks the sixteen channels that the input plays.
    explicit StreamParser(int port = 0) noexcept;

    /// The message that this byte completes. Its SysEx bytes last until the next call.
    std::optional<Event> take(std::uint8_t byte) noexcept;

    /// Calls `send(const Event&)` for each message that these bytes complete.
    template <class Send>
    void parse(std::span<const std::uint8_t> bytes, Send send) {
        for (const std::uint8_t byte : bytes) {
            if (const std::optional<Event> event = take(byte)) {
                send(*event);
            }
        }
    }

private:
    std::optional<Event> takeStatus(std::uint8_t status) noexcept;
    std::optional<Event> takeData(std::uint8_t byte) noexcept;

    std::uint8_t firstChannel_;
    /// A channel status or the start of SysEx; 0 while data bytes are to be dropped.
    std::uint8_t status_ = 0;
    std::size_t size_ = 0;
    std::array<std::uint8_t, kMaxSysExBytes> data_{};
};

}  // namespace tutti::midi
