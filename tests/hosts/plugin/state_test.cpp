#include "hosts/plugin/state.h"

#include "tests/hosts/plugin/banks.h"
#include "tests/hosts/plugin/lv2_host.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

TEST_SUITE_BEGIN("state");

TEST_CASE_FIXTURE(TwoBanks, "A restored instance sounds like the one that was saved") {
    std::vector<MidiEvent> setup;
    const auto gs = [&](const std::vector<int>& addressAndData) {
        std::vector<std::uint8_t> bytes{0xF0};
        std::ranges::copy(gsMessage(addressAndData), std::back_inserter(bytes));
        bytes.push_back(0xF7);
        setup.push_back({0, bytes});
    };
    SUBCASE("GS") {
        gs({0x40, 0x13, 0x15, 1});  // drums on 3
        setup.insert(setup.end(), {{0, {0xB1, 0, 8}}, {0, {0xC1, 40}}, {0, {0xB1, 0, 0}}, {0, {0xB4, 0, 8}}});
    }
    SUBCASE("XG") {
        setup = {{0, {0xF0, 0x43, 0x10, 0x4C, 0, 0, 0x7E, 0, 0xF7}},
                 {0, {0xB1, 32, 8}},
                 {0, {0xC1, 40}},
                 {0, {0xB2, 0, 127}},
                 {0, {0xC2, 0}},
                 {0, {0xB4, 32, 8}}};
    }
    SUBCASE("parts, drums, effects and tunings") {
        gs({0x40, 0, 0x7F, 0});
        gs({0x40, 0, 0, 0, 4, 1, 3, 110, 66, 80});  // the master's tuning, volume, shift and pan
        gs({0x40, 1, 0x30, 2});
        gs({0x40, 1, 0x52, 60});
        gs({0x40, 2, 1, 70});
        gs({0x40, 3, 0, 1, 0x11});
        gs({0x40, 0x42, 0x22, 1});
        gs({0x40, 0x13, 0x1A, 40, 80, 0, 61});
        gs({0x40, 0x13, 0x2C, 100});
        gs({0x40, 0x14, 0x40, 30});
        gs({0x40, 0x24, 0x10, 70, 20});
        gs({0x40, 0x15, 0x02, 5});
        gs({0x41, 2, 60, 50});
        gs({0x50, 0x11, 0x16, 71});
        gs({0, 1, 0x11, 0});
        setup.push_back({0, {0xF0, 0x7F, 0x7F, 8, 2, 0, 1, 67, 66, 20, 3, 0xF7}});
        setup.push_back({0, {0xB7, 99, 127, 98, 21, 38, 3}});
        setup.push_back({0, {0xBF, 101, 0, 100, 6, 6, 2, 74, 30}});
    }
    for (const std::vector<std::uint8_t>& bytes : std::vector<std::vector<std::uint8_t>>{{0xC0, 0},
                                                                                         {0xB0, 7, 60},
                                                                                         {0xB0, 10, 20},
                                                                                         {0xB0, 91, 90},
                                                                                         {0xB0, 74, 10},
                                                                                         {0xB3, 101, 0},
                                                                                         {0xB3, 100, 0},
                                                                                         {0xB3, 6, 12},
                                                                                         {0xB3, 100, 1},
                                                                                         {0xB3, 6, 70},
                                                                                         {0xB3, 38, 5},
                                                                                         {0xB5, 126, 1},
                                                                                         {0xB5, 65, 127},
                                                                                         {0xB5, 5, 0}}) {
        setup.push_back({0, bytes});
    }
    // Channel 5 has a bank waiting for this program change.
    std::vector<MidiEvent> piece{{0, {0xC4, 40}}, {0, {0xE3, 0, 100}}};
    for (std::uint8_t channel = 0; channel < 16; ++channel) {
        for (const std::uint8_t key : {60, 67}) {
            piece.push_back({200 * channel + key, {static_cast<std::uint8_t>(0x90 | channel), key, 100}});
        }
    }
    Lv2Host saved({.bank = low});
    saved.port("program") = 41;
    saved.port("gain") = 0.3F;
    saved.loadBank(high);
    saved.play(setup, 8192);
    saved.saveTo(folder / "project");

    Lv2Host restored({.bank = low});
    restored.restoreFrom(folder / "project");
    CHECK(restored.save().at(kSetupKey) == saved.save().at(kSetupKey));
    const Sound expected = saved.play(piece, 8192);
    CHECK(!isSilent(expected));
    CHECK(sameSamples(restored.play(piece, 8192), expected));
    CHECK(restored.log.empty());
}

TEST_CASE_FIXTURE(TwoBanks, "Pedals and the bend are not saved") {
    Lv2Host instance({.bank = low});
    const auto before = instance.save();
    instance.play({{0, {0xB0, 64, 127}}, {0, {0xB0, 66, 127}}, {0, {0xB0, 67, 127}}, {0, {0xE0, 0, 0}}}, 64);
    CHECK(instance.save() == before);
}

TEST_CASE_FIXTURE(TwoBanks, "A project that is moved with its bank finds it") {
    Lv2Host saved({.bank = folder.write("before/own.sf2", ladderBank(3).bytes())});
    saved.saveTo(folder / "before");
    std::filesystem::rename(folder / "before", folder / "after");
    Lv2Host restored({.bank = low});
    restored.restoreFrom(folder / "after");
    CHECK(semitonesOf(probe(restored)) == semitones(3));
}

TEST_CASE_FIXTURE(TwoBanks,
                  "The host maps the path of each bank of a stack, and its parameter is the top one") {
    Lv2Host saved({.bank = low});
    saved.restore({{kSetupKey, "version=2 file=a file=b channel=2 from=1"},
                   {"urn:tutti:lv2:bank2", folder.write("before/under.sf2", ladderBank(3).bytes())},
                   {kBankKey, low}});
    saved.loadBank(folder.write("before/over.sf2", ladderBank(5).bytes()));
    saved.saveTo(folder / "before");
    CHECK(!mentions(readFile(folder / "before/state.ttl"), folder.path().string()));
    std::filesystem::rename(folder / "before", folder / "after");
    Lv2Host restored({.bank = low});
    restored.restoreFrom(folder / "after");
    CHECK(semitonesOf(probe(restored, 0)) == semitones(5));
    CHECK(semitonesOf(probe(restored, 1)) == semitones(3));
    CHECK(restored.log.empty());
}

TEST_CASE_FIXTURE(TwoBanks, "A missing bank is reported, and a save keeps its path and the programs") {
    {
        Lv2Host saved({.bank = high});
        saved.play({{0, {0xC0, 40}}}, 64);
        saved.saveTo(folder / "first");
    }
    std::filesystem::rename(high, folder / "away");
    Lv2Host lacking({.bank = low});
    lacking.restoreFrom(folder / "first");
    CHECK(probe(lacking).level(0, 0.1) == -200);
    CHECK(lacking.port("bank_status") == 2);
    CHECK(mentions(lacking.log, "high.sf2"));
    lacking.reactivate();
    lacking.saveTo(folder / "second");
    lacking.saveTo(folder / "first");

    std::filesystem::rename(folder / "away", high);
    for (const char* project : {"first", "second"}) {
        Lv2Host restored({.bank = low});
        restored.restoreFrom(folder / project);
        CHECK(semitonesOf(probe(restored)) == semitones(14));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "Version 1 is restored") {
    folder.write("state.ttl", readFile(TUTTI_STATE_FIXTURE));
    Lv2Host plain({.bank = low});
    Lv2Host instance({.bank = low});
    instance.restoreFrom(folder.path());
    const Sound first = probe(instance, 0);
    CHECK(semitonesOf(first) == semitones(12));
    // Half the gain, half the volume on a square law, and hard left.
    CHECK(first.level(0.02, 0.1) - probe(plain).level(0.02, 0.1) == Near{-6 - 12 + 3, 0.2});
    CHECK(semitonesOf(probe(instance, 1)) == semitones(16));
    CHECK(semitonesOf(probe(instance, 2)) == semitones(18));
    CHECK(semitonesOf(probe(instance, 3)) == semitones(14 + 3.5));
    CHECK(semitonesOf(probe(instance, 9)) == semitones(12));
    instance.play({{0, {0xE1, 0, 0}}}, 64);
    CHECK(semitonesOf(probe(instance, 1)) == semitones(16 - 12));
    CHECK(mentions(instance.save().at(kSetupKey), "channel=2 bank=8 program=40 rhythm=0 mono=1"));
}

TEST_CASE_FIXTURE(TwoBanks, "A setup that cannot be read is reported, and the bank is restored without it") {
    Lv2Host instance({.bank = low});
    CHECK(instance.restore({{kSetupKey, "version=3 channel=1 program=40"}, {"urn:tutti:lv2:bank", high}}) !=
          0);
    CHECK(mentions(instance.log, "needs a newer Tutti"));
    CHECK(semitonesOf(probe(instance)) == semitones(12));
    CHECK(instance.restore({{kSetupKey, "version=1"}}, LV2_ATOM__Chunk) != 0);
    CHECK(mentions(instance.log, "not text"));
}

TEST_CASE("Decoding takes any line ends and unknown names, and refuses what is out of range") {
    const plugin::State expected = plugin::decodeState("version=1 channel=2 program=5");
    CHECK(expected.setup.port.channels[1].program == 5);
    CHECK(plugin::decodeState(plugin::encodeState(expected)) == expected);
    for (const char* text : {"\r\n version=1\r\n\r\nchannel=2\tprogram=5\r\n",
                             "version=1\rchannel=2\rprogram=5", "\xEF\xBB\xBFversion=1 channel=2 program=5",
                             "version=1 new=x channel=2 program=5 cc64=127 cc128=1 cc-1=1 rpn3=1 colour="}) {
        CHECK(plugin::decodeState(text) == expected);
    }
    for (const char* text :
         {"", "channel=1", "version=0", "version=1 channel", "version=1 channel=0", "version=1 channel=33",
          "version=1 standard=mma", "version=1 program-control=129", "version=1 channel=1 program=128",
          "version=1 channel=1 bank=-1", "version=1 channel=1 cc7=1x", "version=1 channel=1 rpn0=99999999999",
          "version=2 file=%", "version=2 file=a%00", "version=2 file=%-1", "version=2 gain=-1",
          "version=2 width=9999", "version=2 channel=1 switch=128", "version=2 channel=1 from=257"}) {
        CAPTURE(std::string(text));
        CHECK_THROWS_AS(plugin::decodeState(text), plugin::StateError);
    }
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
