// Builds packets for tests.
#pragma once

#include <string>
#include <vector>

#include "hosts/osc/codec/message.h"
#include "hosts/osc/codec/writer.h"

namespace tutti::osc {

inline constexpr std::size_t kTestPacketBytes = 65000;

inline std::string message(std::string_view address, Arguments arguments = {}) {
    std::array<char, kTestPacketBytes> buffer;
    return std::string(writeMessage(buffer, address, arguments));
}

inline std::string bundle(TimeTag time, const std::vector<std::string>& elements) {
    std::string packet("#bundle", 8);
    const auto append = [&](std::uint64_t number, int bytes) {
        while (bytes-- > 0) {
            packet.push_back(static_cast<char>(number >> 8 * bytes));
        }
    };
    append(time.bits, 8);
    for (const std::string& element : elements) {
        append(element.size(), 4);
        packet += element;
    }
    return packet;
}

inline std::vector<Argument> argumentsOf(const Message& parsed) {
    std::vector<Argument> arguments;
    for (ArgumentReader reader = parsed.arguments(); !reader.atEnd();) {
        arguments.push_back(reader.next());
    }
    return arguments;
}

}  // namespace tutti::osc
