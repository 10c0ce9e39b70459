#include "midi/playback/stream_parser.h"

#include "tests/midi/song/event_log.h"
#include "tests/support/property.h"

namespace tutti::test {
namespace {

using Stream = std::vector<std::uint8_t>;

std::string parsed(const Stream& bytes, int port = 0) {
    EventLog log;
    midi::StreamParser(port).parse(bytes, [&](const midi::Event& event) { log.add(event); });
    return log.take();
}

TEST_CASE("live bytes become messages") {
    CHECK(parsed({0x91, 60, 1, 61, 2, 0xC2, 3, 4}) == "on 1 60 1, on 1 61 2, program 2 3 0, program 2 4 0");
    CHECK(parsed({0x91, 60, 1, 0xF0, 5, 0xF7, 0xFF}, 2) == "on 33 60 1, sysex 32 05, reset 32");
    CHECK(parsed({0xF0, 1, 0xF8, 2, 0x90, 3, 0xFE, 4}) == "sysex 0 01 02, on 0 3 4");
}

TEST_CASE("incomplete messages and data without a status are dropped") {
    CHECK(parsed({1, 2, 0x90, 60, 0xB0, 7, 8}) == "cc 0 7 8");
    CHECK(parsed({0x90, 1, 2, 0xF2, 3, 4, 5, 6}) == "on 0 1 2");
    CHECK(parsed({0x90, 1, 0xFF, 2, 3}) == "reset 0");
    CHECK(parsed({0xF0, 0xF7, 0xF7, 1}).empty());
}

TEST_CASE("SysEx past the limit is dropped whole") {
    Stream bytes(1 + midi::StreamParser::kMaxSysExBytes, 1);
    bytes[0] = 0xF0;
    bytes.insert(bytes.end(), {0xF7, 0xC0, 5});
    CHECK(parsed(bytes).starts_with("sysex 0 01 01"));
    bytes.insert(bytes.begin() + 1, 1);
    CHECK(parsed(bytes) == "program 0 5 0");
}

TEST_CASE("any stream gives well-formed messages, however it is divided or mixed with real-time bytes") {
    checkSeeded(300, [] {
        Stream plain;
        EventLog log;
        midi::StreamParser parser;
        for (int left = anyBelow(200); left > 0; --left) {
            plain.push_back(anyBelow(3) == 0 ? 0x80 + 8 * anyBelow(15) + 7 * anyBelow(2) : anyBelow(128));
            RC_ASSERT(!parser.take(0xF8 + anyBelow(7)));
            if (const auto event = parser.take(plain.back())) {
                RC_ASSERT(isWellFormed(*event));
                log.add(*event);
            }
        }
        RC_ASSERT(log.take() == parsed(plain));
    });
}

}  // namespace
}  // namespace tutti::test
