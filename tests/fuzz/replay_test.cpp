#include <doctest/doctest.h>

#include <random>

#include "tests/fuzz/targets.h"

namespace tutti::test::fuzz {
namespace {

Noise replay(const Target& target, const Bytes& bytes) {
    return target.run({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
}

TEST_CASE("every seed gets as far as a sound, and empty input does not") {
    for (const Target& target : targets()) {
        int number = 0;
        for (const Bytes& seed : target.seeds()) {
            ++number;
            INFO(std::string(target.name), " seed ", number);
            CHECK(replay(target, seed) > 0);
        }
        CHECK(number > 0);
        CHECK(replay(target, {}) == 0);
    }
}

TEST_CASE("every seed passes the slow checks too") {
    thorough = true;
    for (const Target& target : targets()) {
        for (const Bytes& seed : target.seeds()) {
            INFO(std::string(target.name));
            CHECK_NOTHROW(replay(target, seed));
        }
    }
    thorough = false;
}

TEST_CASE("a seed sounds the same whatever the kept synthesizer has played before") {
    for (const Target& target : targets()) {
        const std::vector<Bytes> seeds = target.seeds();
        std::vector<Noise> forwards(seeds.size());
        std::ranges::transform(seeds, forwards.begin(),
                               [&](const Bytes& seed) { return replay(target, seed); });
        for (std::size_t i = seeds.size(); i-- > 0;) {
            INFO(std::string(target.name), " seed ", i + 1);
            CHECK(replay(target, seeds[i]) == forwards[i]);
        }
    }
}

TEST_CASE("damaged seeds are refused or played") {
    std::mt19937 random(1);
    for (const Target& target : targets()) {
        for (const Bytes& seed : target.seeds()) {
            for (int round = 0; round < 4; ++round) {
                Bytes damaged = seed;
                damaged[random() % seed.size()] = static_cast<std::byte>(random());
                damaged.resize(seed.size() - round);
                INFO(std::string(target.name), " round ", round);
                CHECK_NOTHROW(replay(target, damaged));
            }
        }
    }
}

}  // namespace
}  // namespace tutti::test::fuzz
