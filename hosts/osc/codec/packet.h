// Reads a packet, which is a message or a bundle of packets, in place and without allocating.
#pragma once

#include <array>
#include <string_view>

#include "hosts/osc/codec/message.h"

namespace tutti::osc {

/// How many bundles may enclose a message.
inline constexpr int kMaxNesting = 8;

/// Steps through the messages of a packet in the order they are written.
class PacketReader {
public:
    explicit PacketReader(std::string_view packet) noexcept : rest_(packet) {}

    /// Moves to the next message. False at the end, and at the first fault.
    bool next() noexcept;
    const Message& message() const noexcept { return message_; }
    std::string_view messageBytes() const noexcept { return bytes_; }
    /// When the message is due: the latest time of the bundles around it.
    TimeTag time() const noexcept { return depth_ > 0 ? bundles_[depth_ - 1].time : TimeTag{}; }

    /// Whether all of a packet is well formed and within kMaxNesting.
    static bool isValid(std::string_view packet) noexcept;

private:
    struct OpenBundle {
        const char* end = nullptr;
        TimeTag time;
    };

    /// Finds the size of the next element and leaves `rest_` at its start. False at the end or a fault.
    bool nextElement(std::size_t& size) noexcept;
    bool openBundle(std::string_view bundle) noexcept;

    std::string_view rest_;
    std::string_view bytes_;
    Message message_{{}};
    std::array<OpenBundle, kMaxNesting> bundles_;
    int depth_ = 0;
    bool started_ = false;
    bool faulty_ = false;
};

}  // namespace tutti::osc
