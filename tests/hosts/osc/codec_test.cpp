#include <doctest/doctest.h>

#include <algorithm>

#include "hosts/osc/codec/packet.h"
#include "tests/hosts/osc/packets.h"

namespace tutti::osc {
namespace {

using namespace std::string_literals;

TEST_CASE("the example of the OSC specification is written and read byte for byte") {
    const std::string bytes =
        "/foo\0\0\0\0,iisff\0\0\0\0\x03\xe8\xff\xff\xff\xffhello\0\0\0\x3f\x9d\xf3\xb6\x40\xb5\xb2\x2d"s;
    const std::vector<Argument> arguments = {1000, -1, "hello", 1.234F, 5.678F};
    CHECK(message("/foo", arguments) == bytes);
    const Message parsed(bytes);
    CHECK(parsed.address() == "/foo");
    CHECK(parsed.types() == "iisff");
    CHECK(argumentsOf(parsed) == arguments);
}

TEST_CASE("arrays, colours and messages without type tags are read") {
    const std::vector<Argument> arguments = {{'[', 0}, {'r', 0x11223344}, {'[', 0}, {']', 0}, {']', 0}, 7};
    CHECK(argumentsOf(Message(message("/a", arguments))) == arguments);
    CHECK(Message("/old\0\0\0\0"s).address() == "/old");
}

TEST_CASE("every kind of number has a value") {
    for (const Argument& one :
         {Argument(1), Argument(std::int64_t{1}), Argument(1.F), Argument(1.), Argument(true)}) {
        CHECK(one.number() == 1);
    }
    CHECK(Argument(-3).number() == -3);
    CHECK(Argument(false).number() == 0);
    CHECK(std::isnan(Argument("1").number()));
}

TEST_CASE("malformed packets are refused") {
    const std::string header = "#bundle\0\0\0\0\0\0\0\0\1"s;
    const std::string faults[] = {
        ""s,
        "/a\0"s,                                   // not whole words
        "a\0\0\0,\0\0\0"s,                         // no slash
        "/abc"s,                                   // no terminator
        "/a\0x,\0\0\0"s,                           // dirty padding
        "/a\0\0i\0\0\0\0\0\0\1"s,                  // no comma
        "/a\0\0,iii"s,                             // unterminated tags
        "/a\0\0,i\0\0"s,                           // a missing argument
        "/a\0\0,h\0\0\0\0\0\1"s,                   // half of one
        "/a\0\0,\0\0\0\0\0\0\1"s,                  // one too many
        "/a\0\0,x\0\0"s,                           // an unknown type
        "/a\0\0,s\0\0text"s,                       // an unterminated string
        "/a\0\0,b\0\0\0\0\0\5blob"s,               // a blob past the end
        "/a\0\0,b\0\0\xff\xff\xff\xfd"s,           // a size that wraps when padded
        "/a\0\0,[\0\0"s,                           // an open array
        "/a\0\0,][\0"s,                            // one closed before it opens
        "#bundle\0\0\0\0\0"s,                      // half a time tag
        header + "\0\0\0\0"s,                      // an empty element
        header + "\0\0\0\x0c/a\0\0,\0\0\0"s,       // an element past the end
        header + "\xff\xff\xff\xfc/a\0\0"s,        // a negative size
        header + "\0\0\0\x03/a\0\0"s,              // an element that is not whole words
        bundle({}, {message("/good"), "bad\0"s}),  // a fault after a good message
    };
    for (const std::string& fault : faults) {
        CAPTURE(&fault - faults);
        CHECK_FALSE(PacketReader::isValid(fault));
    }
    CHECK(PacketReader::isValid(header));
}

TEST_CASE("a message in nested bundles is due at the latest of their times") {
    const TimeTag early = TimeTag::now();
    const TimeTag late = early.plus(1);
    const std::string packet =
        bundle({}, {message("/a"), bundle(late, {bundle(early, {message("/b")})}),
                    bundle(early, {bundle({}, {message("/c")}), bundle(late, {message("/d")})}),
                    bundle(late, {}), message("/e")});
    PacketReader reader(packet);
    for (const auto& [address, time] : std::initializer_list<std::pair<std::string_view, TimeTag>>{
             {"/a", {}}, {"/b", late}, {"/c", early}, {"/d", late}, {"/e", {}}}) {
        REQUIRE(reader.next());
        CHECK(reader.message().address() == address);
        CHECK(reader.time() == time);
    }
    CHECK_FALSE(reader.next());
}

TEST_CASE("bundles nest up to the limit") {
    std::string packet = message("/a");
    for (int depth = 1; depth <= kMaxNesting + 1; ++depth) {
        packet = bundle({}, {packet});
        CHECK(PacketReader::isValid(packet) == (depth <= kMaxNesting));
    }
}

TEST_CASE("time tags subtract across the wrap in 2036") {
    const TimeTag before{0xFFFFFFFF00000000};
    CHECK(before.plus(2.5).secondsAfter(before) == 2.5);
    CHECK(before.secondsAfter(before.plus(2.5)) == -2.5);
}

TEST_CASE("a writer without room writes nothing past its buffer") {
    const std::string whole = message("/address", {"text", 1.5, {'b', 0, "blob!"}});
    for (std::size_t room = 0; room <= whole.size(); ++room) {
        std::string buffer(whole.size() + 8, '*');
        const std::span<char> part(buffer.data(), room);
        CHECK(writeMessage(part, "/address", {"text", 1.5, {'b', 0, "blob!"}}).empty() ==
              (room < whole.size()));

        CHECK(buffer.find_first_not_of('*', room) == std::string::npos);
    }
    CHECK(message("/a", {{'x', 0}}).empty());
}

}  // namespace
}  // namespace tutti::osc
