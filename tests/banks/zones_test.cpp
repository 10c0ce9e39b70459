// Presets, global zones and generators.
#include "tests/banks/inspect.h"

namespace tutti::test {

TEST_CASE("presets are sorted, and the first of two with one number wins") {
    const auto bank = loaded({.presets = {{.name = "Kit", .bank = 128},
                                          {.name = "First", .program = 5},
                                          {.name = "Second", .program = 5},
                                          {.name = "Piano"}}});
    REQUIRE(bank->presets().size() == 3);
    CHECK(bank->presets()[0].name == "Piano");
    CHECK(bank->find(0, 5)->name == "First");
    CHECK(bank->find(banks::kDrumBank, 0)->name == "Kit");
    CHECK(bank->find(0, 4) == nullptr);
    CHECK(bank->find(129, 0) == nullptr);
    CHECK(warnsOnce(bank, "\"Second\""));
}

TEST_CASE("an instrument starts from the defaults and a preset from zero") {
    const auto bank = loaded({});
    const auto& generators = zone(bank).generators;
    CHECK(generators[Gen::Cutoff] == 13500);
    CHECK(generators[Gen::ScaleTuning] == 100);
    CHECK(generators[Gen::VolEnvRelease] == -12000);
    CHECK(std::ranges::count(generators.values, -12000) == 12);
    CHECK(generators[Gen::RootKey] == -1);
    CHECK(generators[Gen::FixedKey] == -1);
    CHECK(generators[Gen::FixedVelocity] == -1);
    CHECK(std::ranges::count(presetZone(bank).generators.values, 0) == banks::kGeneratorCount);
}

TEST_CASE("a zone inherits from the global zone what it does not state") {
    const ZoneSpec global{.generators = {keyRange(10, 20), velocityRange(30, 40), {Gen::Pan, 100}}};
    const std::vector<ZoneSpec> zones{{}, {.generators = {keyRange(50, 255), {Gen::Pan, 0}}}};
    for (const BankPointer& bank : {loaded({.presets = {{.global = global, .zones = zones}}}),
                                    loaded({.instruments = {{.global = global, .zones = zones}}})}) {
        CHECK(region(bank, 0).keys.low == 10);
        CHECK(region(bank, 0).keys.high == 20);
        CHECK(region(bank, 0).value(Gen::Pan) == 100);
        CHECK(region(bank, 1).keys.low == 50);
        CHECK(region(bank, 1).keys.high == 127);
        CHECK(region(bank, 1).velocities.high == 40);
        CHECK(region(bank, 1).value(Gen::Pan) == 0);
    }
}

TEST_CASE("the last of two generators wins, and nothing counts after the sample") {
    const auto bank = loaded(oneZoneBank({{Gen::Pan, 1}, {Gen::Pan, -2}, {Gen::SampleId, 0}, {Gen::Pan, 3}}));
    CHECK(zone(bank).generators[Gen::Pan] == -2);
}

TEST_CASE("unknown and unused generators are ignored") {
    const auto bank =
        loaded(oneZoneBank({{Gen{14}, 1}, {Gen::Balance, 1}, {Gen{200}, 1}, {Gen::Instrument, 9}}));
    CHECK(zone(bank).generators.values == zone(loaded({})).generators.values);
    CHECK(bank->warnings().empty());
}

TEST_CASE("a range counts only at the start of its zone") {
    const auto bank = loaded(oneZoneBank({velocityRange(1, 2), keyRange(3, 4)}));
    CHECK(region(bank).velocities.high == 2);
    CHECK(region(bank).keys.high == 127);
    CHECK(warnsOnce(bank, "ranges"));
}

TEST_CASE("a preset cannot set what belongs to a sample") {
    for (const int type : {0, 1, 2, 3, 4, 12, 45, 46, 47, 50, 53, 54, 57, 58}) {
        const auto gen = static_cast<Gen>(type);
        const auto bank = loaded({.presets = {{.zones = {{.generators = {{gen, 1}, {Gen::FineTune, 7}}}}}}});
        CHECK(presetZone(bank).generators[gen] == 0);
        CHECK(presetZone(bank).generators[Gen::FineTune] == 7);
    }
}

TEST_CASE("a faulty zone is dropped and the others play") {
    const ZoneSpec good{.generators = {{Gen::Pan, 5}}};
    SUBCASE("no such sample") {
        const auto bank = loaded({.instruments = {{.name = "Harp", .zones = {{.target = 1}, good}}}});
        CHECK(zone(bank).generators[Gen::Pan] == 5);
        CHECK(warnsOnce(bank, "sample does not exist in: \"Harp\""));
    }
    SUBCASE("no such instrument") {
        const auto bank = loaded({.presets = {{.zones = {{.target = 1}, good}}}});
        CHECK(presetZone(bank).generators[Gen::Pan] == 5);
        CHECK(warnsOnce(bank, "instrument does not exist"));
    }
    SUBCASE("a late global zone") {
        const auto bank =
            loaded({.instruments = {{.zones = {{}, {.generators = good.generators, .target = -1}, {}}}}});
        CHECK(zone(bank, 1).generators[Gen::Pan] == 0);
        CHECK(warnsOnce(bank, "global zones"));
    }
}

}  // namespace tutti::test
