#include "banks/default_modulators.h"
#include "tests/banks/inspect.h"

namespace tutti::test {
namespace {

constexpr std::uint16_t kVelocityLoudness = 0x0502;

using Modulators = std::vector<banks::Modulator>;

Modulators ownOf(const banks::ModulatorList& list) {
    Modulators own(list.modulators.begin(), list.modulators.end());
    std::erase_if(own, [](const banks::Modulator& modulator) { return modulator.isDefault; });
    return own;
}

std::vector<int> amountsFrom(const banks::ModulatorList& list, Input input) {
    std::vector<int> amounts;
    for (const banks::Modulator& modulator : list.modulators) {
        if (modulator.source.input == input) {
            amounts.push_back(modulator.amount);
        }
    }
    return amounts;
}

}  // namespace

TEST_CASE("a bank replaces each default by naming its source, destination and amount source") {
    const std::vector<ModulatorSpec> defaults{{kVelocityLoudness, Gen::Attenuation, 960},
                                              {0x0587, Gen::Attenuation, 960},
                                              {0x058B, Gen::Attenuation, 960},
                                              {0x000D, Gen::VibLfoToPitch, 50},
                                              {0x0081, Gen::VibLfoToPitch, 50},
                                              {0x028A, Gen::Pan, 500},
                                              {0x00DB, Gen::ReverbSend, 200},
                                              {0x00DD, Gen::ChorusSend, 200},
                                              {0x020E, Gen::FineTune, 12700, 0x0010},
                                              {0x020E, Gen{59}, 12700, 0x0010}};
    for (const ModulatorSpec& restated : defaults) {
        const auto bank = loaded(oneZoneBank({}, {restated}));
        Modulators list(zone(bank).modulators.modulators.begin(), zone(bank).modulators.modulators.end());
        CHECK(ownOf(zone(bank).modulators).size() == 1);
        for (banks::Modulator& modulator : list) {
            modulator.isDefault = true;
        }
        CHECK(std::ranges::equal(list, banks::defaultModulators()));
    }
    CHECK(amountsFrom(zone(loaded({})).modulators, Input{8}) == std::vector{960});
}

TEST_CASE("every field of a modulator is decoded") {
    const banks::Source source{Input::KeyPressure, banks::Curve::Convex, true, false};
    const banks::Source amountSource{Input{74}, banks::Curve::Switch, false, true};
    const auto bank = loaded(oneZoneBank({}, {{0x0A0A, Gen::Resonance, -30, 0x0DCA, 2}}));
    CHECK(ownOf(zone(bank).modulators) == Modulators{{source, amountSource, -30, -1, Gen::Resonance, true}});
    CHECK(zone(bank).modulators.inputs[74]);
    CHECK_FALSE(zone(bank).modulators.inputs[75]);
}

TEST_CASE("a preset has no defaults, and leaves the instrument's alone") {
    const auto bank =
        loaded({.presets = {{.zones = {{.modulators = {{kVelocityLoudness, Gen::Attenuation, -100}}}}}}});
    CHECK(presetZone(bank).modulators.modulators.size() == 1);
    CHECK(amountsFrom(presetZone(bank).modulators, Input::Velocity) == std::vector{-100});
    CHECK(amountsFrom(zone(bank).modulators, Input::Velocity) == std::vector{960});
}

TEST_CASE("an amount of zero cancels a default and still claims its controller") {
    const auto bank = loaded(
        oneZoneBank({}, {{kVelocityLoudness, Gen::Attenuation, 0}, {controllerBits(74), Gen::Cutoff, 0}}));
    CHECK(zone(bank).modulators.modulators.size() == banks::defaultModulators().size() - 1);
    CHECK(amountsFrom(zone(bank).modulators, Input::Velocity).empty());
    CHECK(zone(bank).modulators.inputs[74]);
}

TEST_CASE("velocity reaches the cutoff only where a bank asks for it in a way that FluidSynth plays") {
    const auto amounts = [](std::uint16_t amountSource) {
        const auto bank = loaded(oneZoneBank({}, {{0x0102, Gen::Cutoff, -2400, amountSource}}));
        return amountsFrom(zone(bank).modulators, Input::Velocity);
    };
    CHECK(amounts(0) == std::vector{960, -2400});
    CHECK(amounts(0x0D02) == std::vector{960, -2400});
    CHECK(amounts(0x0C02) == std::vector{960});
}

TEST_CASE("zones that change nothing share one list") {
    const ZoneSpec cancelling{.modulators = {{0x0102, Gen::Cutoff, 0, 0x0D02}}};
    const auto bank = loaded({.instruments = {{.zones = {{}, {}, cancelling}}}});
    CHECK(zone(bank, 0).modulators.modulators.data() == zone(bank, 1).modulators.modulators.data());
    CHECK(zone(bank, 0).modulators.modulators.data() == zone(bank, 2).modulators.modulators.data());
}

TEST_CASE("illegal modulators are dropped") {
    std::vector<ModulatorSpec> illegal{{1, Gen::Pan, 1},       {0x1002, Gen::Pan, 1}, {2, Gen::Pan, 1, kLink},
                                       {2, Gen::Pan, 1, 0, 1}, {2, Gen::KeyRange, 1}, {2, Gen{60}, 1}};
    for (const int number : {0, 6, 32, 38, 98, 101, 120, 127}) {
        illegal.push_back({controllerBits(number), Gen::Pan, 1});
    }
    for (const ModulatorSpec& modulator : illegal) {
        const auto bank = loaded(oneZoneBank({}, {modulator}));
        CHECK(ownOf(zone(bank).modulators).empty());
        CHECK(warnsOnce(bank, "illegal"));
    }
}

TEST_CASE("a zone's chain replaces the global zone's together with its feeders") {
    const auto chainFrom = [](int controller) {
        return ZoneSpec{.modulators = {{kLink, Gen::Pan, 9},
                                       {.source = controllerBits(controller), .amount = 5, .linkTo = 0}}};
    };
    const auto bank = loaded({.instruments = {{.global = chainFrom(20), .zones = {{}, chainFrom(21)}}}});
    CHECK(amountsFrom(zone(bank, 0).modulators, Input{20}) == std::vector{5});
    CHECK(amountsFrom(zone(bank, 1).modulators, Input{20}).empty());
    CHECK(amountsFrom(zone(bank, 1).modulators, Input{21}) == std::vector{5});
    CHECK(amountsFrom(zone(bank, 1).modulators, Input::Link) == std::vector{9});
}

TEST_CASE("broken links are dropped with a warning") {
    const auto bank = loaded(oneZoneBank({}, {{.source = kLink, .amount = 1, .linkTo = 1},
                                              {.source = kLink, .amount = 1, .linkTo = 0},
                                              {.source = 2, .amount = 1, .linkTo = 99},
                                              {kLink, Gen::Pan, 1}}));
    CHECK(ownOf(zone(bank).modulators).empty());
    CHECK(warnsOnce(bank, "links"));
}

TEST_CASE("modulators past a zone's limit are dropped") {
    std::vector<ModulatorSpec> many(300);
    for (int i = 0; i < 300; ++i) {
        many[i] = {controllerBits(40 + i % 50), Gen::Pan, 1, controllerBits(10 + i / 50)};
    }
    const auto bank = loaded(oneZoneBank({}, many));
    CHECK(zone(bank).modulators.modulators.size() == banks::kMaxListedModulators);
    CHECK(warnsOnce(bank, "limit"));
}

}  // namespace tutti::test
