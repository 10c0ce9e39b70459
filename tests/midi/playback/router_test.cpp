#include "midi/playback/router.h"

#include <set>

#include "midi/song/status.h"
#include "tests/midi/song/event_log.h"
#include "tests/support/property.h"

namespace tutti::test {
namespace {

using midi::Kind;
using midi::RouterRule;

struct Routing {
    EventLog log;
    midi::Router router{[this](Frame, const midi::Event& event) { log.add(event); }, 16};

    void setRules(const std::vector<RouterRule>& rules) {
        router.clear();
        for (const RouterRule& rule : rules) {
            REQUIRE(router.add(rule));
        }
    }

    std::string routed(std::uint8_t status, std::uint8_t data1, std::uint8_t data2 = 0) {
        router.send(0, midi::decodeEvent(status, data1, data2));
        return log.take();
    }
};

TEST_CASE_FIXTURE(Routing, "the default rules change nothing, and no rules pass only system messages") {
    EventLog expected;
    for (std::uint8_t status = 0x83; status < 0xF0; status += 0x10) {
        const std::uint8_t second = midi::dataBytesAfter(status) == 2 ? 6 : 0;
        expected.add(midi::decodeEvent(status, 5, second));
        CHECK(routed(status, 5, second) == expected.take());
    }
    router.clear();
    CHECK(routed(0x90, 60, 1).empty());
    router.send(0, {.kind = Kind::Reset});
    CHECK(log.take() == "reset 0");
}

TEST_CASE_FIXTURE(Routing, "a split with a velocity layer") {
    setRules({{.channel = {.add = 1}, .first = {.max = 59, .add = -12}},
              {.first = {.min = 60}},
              {.channel = {.multiply = 0, .add = 2}, .first = {.min = 60}, .second = {.min = 100}}});
    CHECK(routed(0x90, 59, 80) == "on 1 47 80");
    CHECK(routed(0x90, 60, 80) == "on 0 60 80");
    CHECK(routed(0x90, 61, 100) == "on 2 61 100, on 0 61 100");
    CHECK(routed(0x90, 60, 0) == "on 0 60 0");
    CHECK(routed(0x80, 61, 0) == "off 0 61 0, off 2 61 0");
}

// The expected values are those that `fluidsynth -d` prints for the same rules.
TEST_CASE_FIXTURE(Routing, "results are rounded, limited or dropped as FluidSynth does") {
    setRules({{.first = {60, 50, 1.5F}, .second = {50, 127, 2}},
              {.kind = Kind::Controller, .first = {.add = 120}, .second = {.multiply = -0.5F, .add = 127}},
              {.kind = Kind::Program, .first = {.multiply = 2}},
              {.kind = Kind::PitchBend, .first = {.multiply = 2}}});
    CHECK(routed(0x90, 49, 100) == "on 0 74 127");
    CHECK(routed(0x90, 50, 100) == "on 0 75 127");
    CHECK(routed(0x90, 51, 100).empty());
    CHECK(routed(0x90, 101, 100) == "on 0 127 127");
    CHECK(routed(0xB0, 1, 101) == "cc 0 121 77");
    CHECK(routed(0xB0, 10, 100).empty());
    CHECK(routed(0xC0, 100).empty());
    CHECK(routed(0xE0, 0, 0x10) == "bend 0 0 32");
    CHECK(routed(0xE0, 0, 0x60) == "bend 0 127 127");
    setRules({{.channel = {.add = 16}}});
    CHECK(routed(0x90, 60, 100).empty());
}

TEST_CASE_FIXTURE(Routing, "notes and pedals are released where they were sent") {
    setRules(
        {{.channel = {.add = 3}}, {.kind = Kind::Controller, .channel = {.add = 3}, .first = {1, 1, 0, 64}}});
    CHECK(routed(0x90, 60, 1) == "on 3 60 1");
    CHECK(routed(0xB0, 1, 127) == "cc 3 64 127");
    router.setDefault();
    SUBCASE("one by one") {
        CHECK(routed(0x80, 60) == "off 3 60 0");
        CHECK(routed(0xB0, 1, 0) == "cc 3 64 0, cc 0 1 0");
    }
    SUBCASE("all at once") {
        CHECK(routed(0xB0, 123) == "cc 0 123 0, off 3 60 0");
        CHECK(routed(0xB0, 121) == "cc 0 121 0, cc 3 64 0");
    }
}

TEST_CASE_FIXTURE(Routing, "a rule past the limit is refused") {
    setRules(std::vector<RouterRule>(midi::Router::kMaxRules));
    CHECK_FALSE(router.add({}));
}

TEST_CASE("however the rules change, letting go of everything leaves nothing down") {
    checkSeeded(100, [] {
        std::set<std::array<int, 3>> down;
        midi::Router router([&](Frame, const midi::Event& event) {
            const std::array control{event.kind == Kind::Controller ? 1 : 0, +event.channel, +event.number};
            if (event.value == 0) {
                down.erase(control);
            } else {
                down.insert(control);
            }
        });
        for (int step = 0; step < 100; ++step) {
            if (anyBelow(20) == 0) {
                router.clear();
            } else if (anyBelow(5) == 0) {
                RC_ASSERT(router.add({.channel = {.add = anyBelow(3)},
                                      .first = {.min = anyBelow(4), .add = anyBelow(3)},
                                      .second = {.min = anyBelow(128)}}));
                RC_ASSERT(router.add({.kind = Kind::Controller, .channel = {.add = anyBelow(3)}}));
            }
            router.send(0, midi::decodeEvent(0x80 + 0x10 * anyBelow(2), anyBelow(4), 0));
            router.send(0, midi::decodeEvent(0x90, anyBelow(4), anyBelow(128)));
            router.send(0, midi::decodeEvent(0xB0, 64, 127 * anyBelow(2)));
        }
        router.send(0, midi::decodeEvent(0xB0, 64, 0));
        for (std::uint8_t key = 0; key < 4; ++key) {
            router.send(0, midi::decodeEvent(0x80, key, 0));
        }
        RC_ASSERT(down.empty());
    });
}

}  // namespace
}  // namespace tutti::test
