#include "hosts/osc/codec/tree.h"

#include <doctest/doctest.h>

#include "hosts/osc/codec/pattern.h"
#include "tests/hosts/osc/packets.h"

namespace tutti::osc {
namespace {

using Texts = std::vector<std::string>;

struct SmallTree : Tree {
    const int volume = add("/volume", Texts{"", "f"});
    const int shape = add("/osc#5/shape", Texts{"i", "s"});
    const int partial = add("/osc#5/partial#128", Texts{"ff"});
    const int attack = add("/envelope/attack", Texts{""});
    const int attackCurve = add("/envelope/attack-curve", Texts{""});

    Texts matching(std::string_view pattern, int steps = 10000) const {
        Texts addresses;
        const bool complete = expand(pattern, steps, [&](const Match& match, std::string_view address) {
            CHECK(match.port == find(address).port);
            addresses.emplace_back(address);
        });
        return complete ? addresses : Texts{"gave up"};
    }
};

TEST_CASE_FIXTURE(SmallTree, "addresses lead to their ports, with the indices of arrays") {
    CHECK(find("/volume").port == volume);
    CHECK(find("/envelope/attack").port == attack);
    CHECK(find("/envelope/attack-curve").port == attackCurve);
    CHECK(find("/osc0/shape").port == shape);
    const Match match = find("/osc4/partial127");
    CHECK(match.port == partial);
    CHECK(match.indices[0] == 4);
    CHECK(match.indices[1] == 127);
}

TEST_CASE_FIXTURE(SmallTree, "near misses lead nowhere") {
    for (const char* address : {"",
                                "/",
                                "//",
                                "volume",
                                "/volum",
                                "/volumes",
                                "/volume/",
                                "/volume1",
                                "/Volume",
                                "/envelope",
                                "/envelope/attack-",
                                "/envelope/attack-curvy",
                                "/osc/shape",
                                "/osc",
                                "/osc5/shape",
                                "/osc01/shape",
                                "/osc-1/shape",
                                "/osc1x/shape",
                                "/osc4294967296/shape",
                                "/osc0/partial128",
                                "/osc0/partial",
                                "/osc#5/shape"}) {
        CAPTURE(address);
        CHECK_FALSE(find(address));
    }
}

TEST_CASE_FIXTURE(SmallTree, "arguments must fit one of the port's forms") {
    CHECK(route(Message(message("/volume"))));
    CHECK(route(Message(message("/volume", {1}))));
    CHECK(route(Message(message("/volume", {true}))));
    CHECK(route(Message(message("/osc1/shape", {{'S', 0, "saw"}}))));
    CHECK_FALSE(route(Message(message("/volume", {"loud"}))));
    CHECK_FALSE(route(Message(message("/volume", {1, 2}))));
    CHECK_FALSE(route(Message(message("/osc1/shape"))));
    CHECK_FALSE(route(Message(message("/volume", std::vector<Argument>(9, 1)))));
}

TEST_CASE_FIXTURE(SmallTree, "a path cannot be taken twice or be malformed") {
    for (const char* path :
         {"/volume", "/osc#6/other", "/osc/other", "/a1", "bare", "/a//b", "/a#2/b#2/c#2"}) {
        CAPTURE(path);
        CHECK_THROWS_AS(add(path, {}), std::logic_error);
    }
}

TEST_CASE("names whose hashes collide are told apart") {
    Tree tree;
    Texts paths;
    for (char letter = 'a'; letter <= 'z'; ++letter) {
        for (const char* stem : {"/", "/same-", "/samefirsteight", "/same-first-sixteen-and-more-"}) {
            tree.add(paths.emplace_back(stem + std::string(1, letter)), {});
        }
    }
    for (std::size_t port = 0; port < paths.size(); ++port) {
        CHECK(tree.find(paths[port]).port == port);
    }
}

TEST_CASE_FIXTURE(SmallTree, "a pattern stands for every port that it matches, while the steps last") {
    CHECK(matching("/*") == Texts{"/volume"});
    CHECK(matching("/osc[1-2]/s*") == Texts{"/osc1/shape", "/osc2/shape"});
    CHECK(matching("/osc0/partial12{0,7,8}") == Texts{"/osc0/partial120", "/osc0/partial127"});
    CHECK(matching("/*/*").size() == 5 * 129 + 2);
    CHECK(matching("/*/*", 100) == Texts{"gave up"});
}

TEST_CASE("the pattern language") {
    for (const char* pattern : {"level", "*", "l*", "*l", "l*v*l*", "?????", "[a-m]evel", "[!x]evel",
                                "[-l]evel", "{pan,level}", "{l,le}vel", "level{,s}"}) {
        CAPTURE(pattern);
        CHECK(matchesName(pattern, "level"));
    }
    for (const char* pattern :
         {"", "leve", "level?", "*x*", "[!l]evel", "[]evel", "[level", "{level", "{a,b}"}) {
        CAPTURE(pattern);
        CHECK_FALSE(matchesName(pattern, "level"));
    }
    std::string backtracking;
    while (backtracking.size() < 60) {
        backtracking += "*a";
    }
    CHECK_FALSE(matchesName(backtracking + 'b', std::string(kMaxNameLength, 'a')));
}

}  // namespace
}  // namespace tutti::osc
