// Programs, the stack of banks, system exclusive messages and tunings.
#include "tests/midi/front/rig.h"

namespace tutti::test {
namespace {

const Numbers kGmOn{0x7E, 0x7F, 9, 1};
const Numbers kGm2On{0x7E, 0x7F, 9, 3};
const Numbers kGsReset{0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7F, 0, 0x41};
const Numbers kXgOn{0x43, 0x10, 0x4C, 0, 0, 0x7E, 0};
const Numbers kStandardKit{128, 0};

BankSpec variedBank() {
    return bankWith({{0, 0},
                     {0, 5},
                     {8, 5},
                     {1, 123},
                     {120, 0},
                     {126, 0},
                     {127, 0},
                     {128, 0},
                     {128, 8},
                     {128, 56},
                     {130, 5}});
}

Numbers followedBy(Numbers bytes, std::size_t count, const Numbers& repeated) {
    for (std::size_t i = 0; i < count * repeated.size(); ++i) {
        bytes.push_back(repeated[i % repeated.size()]);
    }
    return bytes;
}

}  // namespace

TEST_CASE("only channel 10 of each port plays drums at first") {
    FrontRig rig(variedBank());
    for (rig.channel = 0; rig.channel < kMaxChannels; ++rig.channel) {
        CHECK(rig.preset() == Numbers{rig.channel % 16 == 9 ? 128 : 0, 0});
    }
}

TEST_CASE("each standard reads bank select its own way, and what is missing falls back") {
    struct Case {
        Numbers reset;
        int channel, msb, lsb, program;
        Numbers expected;
    };
    for (const Case& each : std::initializer_list<Case>{{kGsReset, 0, 8, 1, 5, {8, 5}},
                                                        {kGsReset, 0, 9, 8, 5, {0, 5}},
                                                        {kGsReset, 0, 8, 0, 6, {0, 0}},
                                                        {kGsReset, 0, 127, 0, 0, {127, 0}},
                                                        {kGsReset, 9, 8, 0, 8, {128, 8}},
                                                        {kGsReset, 9, 0, 0, 5, kStandardKit},
                                                        {kGmOn, 0, 8, 8, 5, {0, 5}},
                                                        {kGm2On, 0, 120, 0, 8, {128, 8}},
                                                        {kGm2On, 0, 121, 8, 5, {8, 5}},
                                                        {kGm2On, 9, 121, 0, 5, {0, 5}},
                                                        {kXgOn, 0, 0, 8, 5, {8, 5}},
                                                        {kXgOn, 0, 120, 0, 0, kStandardKit},
                                                        {kXgOn, 0, 127, 0, 0, kStandardKit},
                                                        {kXgOn, 0, 126, 0, 0, {128, 56}},
                                                        {kXgOn, 0, 64, 0, 48, {1, 123}},
                                                        {kXgOn, 9, 127, 0, 9, kStandardKit}}) {
        CAPTURE(each.reset[0]);
        CAPTURE(each.msb);
        FrontRig rig(variedBank());
        rig.sysex(each.reset);
        rig.channel = each.channel;
        rig.program(each.msb, each.lsb, each.program);
        CHECK(rig.preset() == each.expected);
    }
    FrontRig rig(variedBank());
    rig.front.setBankSelect(midi::BankSelect::Mma);
    rig.program(1, 2, 5);
    CHECK(rig.preset() == Numbers{130, 5});
}

TEST_CASE("a bank select waits for the program change, and GM System Off brings it back") {
    FrontRig rig(variedBank());
    rig.sysex(kGmOn);
    rig.sysex({0x7E, 0x7F, 9, 2});
    rig.program(5);
    rig.cc(0, 8);
    CHECK(rig.preset() == Numbers{0, 5});
    rig.program(5);
    CHECK(rig.preset() == Numbers{8, 5});
}

TEST_CASE("XG's effects kit plays the same sound from the GS one") {
    FrontRig rig(variedBank());
    rig.sysex(kXgOn);
    rig.program(126, 0, 0);
    CHECK(rig.strike(84).pitch == 100 * (76 - 69));  // the dog
    CHECK(rig.sounding().empty());
}

TEST_CASE("GS and XG switch a part to drums and back at once") {
    FrontRig rig(variedBank());
    rig.channel = 16 + 10;
    rig.program(8, 0, 5);
    rig.gs({0x40, 0x1A, 0x15, 1}, 0x7F);
    CHECK(rig.preset() == kStandardKit);
    CHECK(!rig.front.channel(10).playsDrums());
    rig.program(8);
    CHECK(rig.preset() == Numbers{128, 8});
    rig.sysex({0x41, 0x10, 0x42, 0x12, 0x40, 0x10, 0x15, 0, 0});  // with a checksum of 0
    CHECK(!rig.front.channel(16 + 9).playsDrums());
    rig.xg({8, 10, 7, 0});
    CHECK(rig.preset() == Numbers{0, 0});
    rig.gs({0x40, 0x1A, 0x15, 1}, 0x11);  // for another device
    CHECK(rig.preset() == Numbers{0, 0});
}

TEST_CASE("a reset returns its port to the first state, and its notes ring out as they were") {
    for (const Numbers& reset : {kGmOn, kGm2On, kGsReset, kXgOn}) {
        FrontRig rig(variedBank());
        FrontRig fresh;
        fresh.cc(91, reset == kGmOn ? 0 : 40);
        const VoiceParams first = fresh.strike();
        for (const int channel : {16, 0}) {
            rig.channel = channel;
            rig.program(5);
            rig.cc(7, 10);
            rig.cc(64, 127);
            rig.cc(126, 1);
            rig.rpn(2, 70);
            rig.on(60 + channel);
        }
        rig.gs({0x40, 0, 4, 20});
        const VoiceParams before = rig.last().params;
        rig.sysex(reset);
        CHECK(rig.sounding() == Numbers{76});
        CHECK(rig.strike() == first);
        rig.cc(10, 0);
        CHECK(rig.voices[1].params == before);
        CHECK(rig.preset() == Numbers{0, 0});
        CHECK(rig.gain == 1);
        CHECK(!rig.front.modes().isMono(0));
        CHECK(rig.front.channel(16).controllers[7] == 10);
    }
}

TEST_CASE("System Reset fades the port's notes, and a full reset then clears the effects") {
    FrontRig rig;
    rig.cc(7, 10);
    rig.on();
    rig.send(midi::Kind::Reset);
    CHECK(rig.last().fade != midi::kNever);
    CHECK(rig.front.channel(0).controllers[7] == 100);
    rig.on();
    rig.front.reset(rig.now);
    rig.collect();
    CHECK(rig.last().fade == rig.now);
    CHECK(rig.effectsCleared - rig.now == Near{353, 1});
}

TEST_CASE("universal, GS and XG master volume square, and multiply the gain") {
    FrontRig rig;
    rig.front.setGain(0, 2);
    rig.sysex({0x7F, 0x7F, 4, 1, 0, 64});
    CHECK(rig.gain == Near{2 * 0.254, 0.001});
    rig.gs({0x40, 0, 4, 0});
    CHECK(rig.gain == 0);
    rig.xg({0, 0, 4, 127});
    CHECK(rig.gain == 2);
}

TEST_CASE("master tuning and key shift move sounding notes, but no drums") {
    for (const auto& [event, cents] : std::initializer_list<std::pair<Numbers, float>>{
             {{0x7F, 0x7F, 4, 3, 0, 0x20}, -50},
             {{0x7F, 0x7F, 4, 4, 0, 67}, 300},
             {{0x41, 0x10, 0x42, 0x12, 0x40, 0, 0, 0, 4, 6, 4, 0}, 10},
             {{0x41, 0x10, 0x42, 0x12, 0x40, 0, 5, 62, 0}, -200},
             {{0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x16, 76, 0}, 1200},
             {{0x43, 0x10, 0x4C, 0, 0, 0, 0, 3, 9, 12}, -10},
             {{0x43, 0x10, 0x4C, 0, 0, 6, 65}, 100},
             {{0x43, 0x10, 0x4C, 8, 0, 8, 52}, -1200}}) {
        FrontRig rig(variedBank());
        rig.on();
        rig.sysex(event);
        CHECK(rig.last().params.pitch == cents);
        rig.channel = 9;
        CHECK(rig.strike().pitch == 0);
    }
}

TEST_CASE("scale tuning sets each note name on the chosen channels") {
    FrontRig rig;
    rig.on(81);
    SUBCASE("GS") {
        rig.gs(followedBy({0x40, 0x11, 0x40}, 6, {64, 89}));
    }
    SUBCASE("XG") {
        rig.xg({8, 0, 0x41 + 9, 89});
    }
    SUBCASE("one byte") {
        rig.sysex(followedBy({0x7F, 0x7F, 8, 8, 3, 127, 125}, 6, {64, 89}));
    }
    SUBCASE("two bytes") {
        rig.sysex(followedBy({0x7F, 0x7F, 8, 9, 0, 0, 1}, 6, {64, 0, 80, 0}));
    }
    CHECK(rig.last().params.pitch == 1225);
    CHECK(rig.strike(69).pitch == 25);
    CHECK(rig.strike(70).pitch == 100);
    rig.channel = 1;
    CHECK(rig.strike(69).pitch == 0);
}

TEST_CASE("tuning dumps fill the program that RPNs 3 and 4 select") {
    FrontRig rig;
    const auto dump = [&](const Numbers& head, std::size_t count, const Numbers& entry) {
        rig.sysex(followedBy(followedBy(followedBy(head, 16, {'x'}), count, entry), 1, {0}));
    };
    int bank = 2;
    SUBCASE("bulk") {
        dump({0x7E, 0x7F, 8, 1, 7}, 128, {69, 32, 0});
        bank = 0;
    }
    SUBCASE("bulk with a bank") {
        dump({0x7E, 0x7F, 8, 4, 2, 7}, 128, {69, 32, 0});
    }
    SUBCASE("octave") {
        dump({0x7E, 0x7F, 8, 5, 2, 7}, 12, {89});
    }
    SUBCASE("fine octave") {
        dump({0x7E, 0x7F, 8, 6, 2, 7}, 12, {80, 0});
    }
    CHECK(rig.strike().pitch == 0);
    rig.rpn(4, bank);
    rig.rpn(3, 7);
    CHECK(rig.strike().pitch == 25);
    CHECK(rig.front.channel(0).tuning.find()->name() == "xxxxxxxxxxxxxxxx");
}

TEST_CASE("a single-note tuning moves a sounding note only in its real-time form") {
    FrontRig rig;
    rig.rpn(3, 0);
    rig.on();
    rig.sysex({0x7F, 0x7F, 8, 2, 0, 2, 69, 70, 64, 0, 60, 127, 127, 127});
    CHECK(rig.last().params.pitch == 150);
    rig.sysex({0x7E, 0x7F, 8, 7, 0, 0, 1, 69, 72, 0, 0});
    rig.cc(7, 50);
    CHECK(rig.last().params.pitch == 150);
    CHECK(rig.strike().pitch == 300);
    CHECK(rig.strike(60).pitch == -900);
}

TEST_CASE("a message that is cut short changes nothing") {
    FrontRig rig;
    rig.rpn(3, 0);
    const VoiceParams first = rig.strike();
    for (Numbers event :
         {Numbers{0x7F, 0x7F, 4, 4, 0, 67}, Numbers{0x43, 0x10, 0x4C, 0, 0, 6, 65},
          Numbers{0x41, 0x10, 0x42, 0x12, 0x40, 0, 5, 62, 0}, Numbers{0x7F, 0x7F, 8, 2, 0, 1, 69, 70, 64, 0},
          followedBy({0x7F, 0x7F, 8, 9, 3, 127, 127}, 24, {1}),
          followedBy({0x7E, 0x7F, 8, 1, 0}, 16 + 3 * 128, {50})}) {
        while (!event.empty()) {
            event.pop_back();
            rig.sysex(event);
        }
        CHECK(rig.strike() == first);
    }
}

TEST_CASE("the top of the stack wins, under its offset") {
    FrontRig rig(variedBank());
    const auto playedFrom = [&] { return rig.front.channel(0).program.choice.bankId; };
    const int top = rig.front.addBank(residentBank(bankWith({{0, 0}})), 0, true);
    CHECK(playedFrom() == top);
    rig.program(5);
    CHECK(playedFrom() == 1);

    REQUIRE(rig.front.setBankOffset(top, 3));
    rig.program(0);
    CHECK(playedFrom() == 1);
    rig.program(3, 0, 0);
    CHECK(playedFrom() == top);

    REQUIRE(rig.front.replaceBank(top, residentBank(oneZoneBank({{Gen::CoarseTune, 1}}))));
    CHECK(rig.strike().pitch == 100);
    REQUIRE(rig.front.removeBank(top, false));
    CHECK(playedFrom() == 1);
    CHECK(!rig.front.removeBank(top, false));
    REQUIRE(rig.front.removeBank(1, false));
    rig.on();
    CHECK(rig.sounding().empty());
}

TEST_CASE("a program chosen from one bank of the stack passes over those above") {
    FrontRig rig;
    const int top = rig.front.addBank(residentBank({}), 0, true);
    CHECK(!rig.front.selectProgram(0, 1, 0, 1));
    CHECK(rig.front.channel(0).program.choice.bankId == top);
    CHECK(rig.front.selectProgram(0, 1, 0, 0));
    CHECK(rig.front.channel(0).program.choice.bankId == 1);
}

TEST_CASE("selecting tunings uses none up, and one that is made later reaches the channel") {
    FrontRig rig;
    for (int number = 0; number < 300; ++number) {
        rig.rpn(4, number / 128);
        rig.rpn(3, number % 128);
    }
    CHECK(rig.front.tunings().all().empty());
    rig.sysex({0x7E, 0x7F, 8, 7, 2, 43, 1, 69, 72, 0, 0});
    CHECK(rig.strike().pitch == 300);
}

TEST_CASE("a change of one effect sends that effect alone, and the latest survives a full ring") {
    FrontRig rig({}, {.ringSize = 16});
    rig.front.setEffect(0, &ChorusSettings::level, 0, 0);
    rig.collect();
    rig.effects.clear();
    rig.front.setEffect(5000, &ChorusSettings::level, 1, 0);
    rig.front.setEffect(100, &ReverbSettings::width, 2, 0);
    rig.collect();
    using Sent = std::pair<Frame, EffectSettings>;
    CHECK((rig.effects ==
           std::vector<Sent>{{5000, ChorusSettings{.level = 1}}, {100, ReverbSettings{.width = 2}}}));

    for (int voices = 1; voices <= 99; ++voices) {
        rig.front.setEffect(200, &ChorusSettings::voices, voices, 0);
    }
    rig.collect();
    rig.front.service();
    rig.collect();
    CHECK((rig.effects.back() == Sent{5000, ChorusSettings{.voices = 99, .level = 1}}));
}

}  // namespace tutti::test
