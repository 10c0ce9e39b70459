// The container and the tables.
#include "banks/bank_limits.h"
#include "tests/banks/inspect.h"

namespace tutti::test {

TEST_CASE("names are read, trimmed and made printable") {
    const auto bank = loaded({.title = "Fl\xFBtes",
                              .presets = {{.name = "Twenty letters fill."}},
                              .instruments = {{.name = "Padded   "}},
                              .samples = {{.name = "Bell\x07"}}});
    CHECK(bank->source() == "test.sf2");
    CHECK(bank->title() == "Flûtes");
    CHECK(bank->presets()[0].name == "Twenty letters fill.");
    CHECK(region(bank).sample->name == "Bell");
    CHECK(bank->warnings().empty());
}

TEST_CASE("a bank is recognised by its first twelve bytes") {
    Bytes bytes = BankSpec{}.bytes();
    CHECK(banks::Bank::recognise(std::span(bytes).first(12)));
    CHECK_FALSE(banks::Bank::recognise(std::span(bytes).first(11)));
    poke(bytes, 8, 0);
    CHECK_FALSE(banks::Bank::recognise(bytes));
}

TEST_CASE("unknown chunks, nested lists and either kind of padding are ignored") {
    for (const bool padded : {true, false}) {
        const auto bank =
            loaded({.info = {{"ZZZZ", "odd"}, {"LIST", "pdta"}, {"ICMT", "x"}, {"ISFT", "ab"}, {"IENG", "c"}},
                    .padded = padded});
        CHECK(dataOf(bank).length == 4400);
        CHECK(bank->warnings().empty());
    }
}

TEST_CASE("wrong outer sizes and trailing bytes do no harm") {
    for (const std::uint32_t size : {4U, 0xFFFFFFF0U}) {
        Bytes bytes = BankSpec{}.bytes();
        poke(bytes, 4, size);
        poke(bytes, offsetOf(bytes, "pdta") - 4, size);
        bytes.resize(bytes.size() + 101, std::byte{'x'});
        CHECK(open(bytes)->presets().size() == 1);
    }
}

TEST_CASE("a missing terminal record does not cost the last sample") {
    Bytes bytes = BankSpec{}.bytes();
    bytes.resize(bytes.size() - 40);
    const auto bank = open(bytes);
    CHECK(region(bank).sample->name == "Sample");
    CHECK(warnsOnce(bank, "shdr"));
}

TEST_CASE("a faulty index costs only the zones beside it") {
    Bytes bytes = BankSpec{.instruments = {{.zones = std::vector<ZoneSpec>(5)}}}.bytes();
    poke(bytes, offsetOf(bytes, "ibag") + 8 + 2 * 4, 60000, 2);
    const auto bank = open(bytes);
    CHECK(regionsOf(bank).size() == 3);
    CHECK(warnsOnce(bank, "ibag"));
}

TEST_CASE("indices that wrap around in a large table are followed") {
    BankSpec spec{.instruments = {{.zones = {}}}};
    for (int i = 0; i < 30000; ++i) {
        spec.instruments[0].zones.push_back({.generators = {kLooping, {Gen::StartOffset, i}}});
    }
    const auto bank = loaded(spec);
    CHECK(zone(bank, 29999).generators[Gen::StartOffset] == 29999);
    CHECK(bank->warnings().empty());
}

TEST_CASE("what cannot be played is refused with the file and the cause") {
    Bytes bytes = BankSpec{}.bytes();
    SUBCASE("empty") {
        CHECK(refusal({}) == "test.sf2: the file is empty");
    }
    SUBCASE("another format") {
        poke(bytes, 0, 0);
        CHECK(mentions(refusal(bytes), "test.sf2: is not a SoundFont"));
    }
    SUBCASE("version 1") {
        poke(bytes, offsetOf(bytes, "ifil") + 8, 1);
        CHECK(mentions(refusal(bytes), "SBK"));
    }
    SUBCASE("an unfinished download") {
        bytes.resize(bytes.size() / 2);
        CHECK(mentions(refusal(bytes), "cut off"));
    }
    SUBCASE("a missing table") {
        poke(bytes, offsetOf(bytes, "igen"), 0x78787878);
        CHECK(refusal(bytes) == "test.sf2: the file is damaged: its igen table is missing");
    }
    SUBCASE("no file") {
        const TempFolder folder;
        CHECK(mentions(errorOf([&] { banks::Bank::open(folder / "none.sf2"); }), "none.sf2: cannot open"));
        CHECK(mentions(errorOf([&] { banks::Bank::open(folder.path()); }), "is a folder"));
    }
}

TEST_CASE("a bank past a limit is refused") {
    BankSpec spec;
    InstrumentSpec& instrument = spec.instruments[0];
    SUBCASE("zones") {
        instrument.zones.assign(banks::kMaxItems, {});
        CHECK(mentions(refusal(spec.bytes()), "ibag table exceeds the limit"));
    }
    SUBCASE("zones that multiply") {
        instrument.zones.assign(1024, {});
        spec.presets[0].zones.assign(banks::kMaxPresetPairs / 1024, {});
        CHECK(refusal(spec.bytes()).empty());
        spec.presets[0].zones.emplace_back();
        CHECK(mentions(refusal(spec.bytes()), "multiply past the limit"));
    }
    SUBCASE("regions of many presets") {
        instrument.zones.assign(1024, {});
        for (int program = 0; program < 5; ++program) {
            spec.presets.push_back({.bank = 1, .program = program, .zones = std::vector<ZoneSpec>(1024)});
        }
        CHECK(mentions(refusal(spec.bytes()), "multiply past the limit"));
    }
    SUBCASE("regions that overlap on many keys") {
        instrument.zones.assign(900, {});
        for (int key = 0; key < 124; ++key) {
            instrument.zones.push_back({{keyRange(key, key)}});
        }
        spec.presets[0].zones.resize(320);
        CHECK(mentions(refusal(spec.bytes()), "overlap past the limit"));
    }
    SUBCASE("modulators that multiply") {
        instrument.global.emplace();
        for (int i = 0; i < 200; ++i) {
            instrument.global->modulators.push_back(
                {controllerBits(40 + i % 50), Gen::Pan, 1, controllerBits(1 + i / 50)});
        }
        instrument.zones.assign(banks::kMaxBankModulators / 200, {});
        CHECK(refusal(spec.bytes()).empty());
        instrument.zones.assign(instrument.zones.size(), {.modulators = {{controllerBits(2), Gen::Pan, 1}}});
        CHECK(mentions(refusal(spec.bytes()), "modulators"));
    }
}

}  // namespace tutti::test
