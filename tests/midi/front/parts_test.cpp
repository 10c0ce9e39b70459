// Parts and drums, as GS, XG and GM2 set them up.
#include <doctest/doctest.h>

#include "tests/midi/front/rig.h"

namespace tutti::test {
namespace {

/// Writes a parameter of the first part in either standard.
struct Module {
    explicit Module(bool gs, const BankSpec& bank = bankWith({{0, 0}, {8, 5}, {128, 0}}))
        : rig(bank), isGs(gs) {
        isGs ? rig.gs({0x40, 0, 0x7F, 0}) : rig.xg({0, 0, 0x7E, 0});
    }

    /// `gs` is the last two bytes of the address for part 1, and `xg` the last byte.
    void set(int gs, int xg, int value) {
        isGs ? rig.gs({0x40, gs >> 8, gs & 127, value}) : rig.xg({8, 0, xg, value});
    }

    FrontRig rig;
    bool isGs;
};

void inBoth(void (*check)(Module&)) {
    for (const bool isGs : {true, false}) {
        INFO(std::string(isGs ? "GS" : "XG"));
        Module module(isGs);
        check(module);
    }
}

TEST_CASE("a part's mix and tone modifiers are its controllers") {
    inBoth([](Module& module) {
        for (const auto& [gs, xg, controller] :
             std::initializer_list<std::array<int, 3>>{{0x1119, 0x0B, 7},
                                                       {0x111C, 0x0E, 10},
                                                       {0x1121, 0x12, 93},
                                                       {0x1122, 0x13, 91},
                                                       {0x112C, 0x14, 94},
                                                       {0x1130, 0x15, 76},
                                                       {0x1131, 0x16, 77},
                                                       {0x1137, 0x17, 78},
                                                       {0x1132, 0x18, 74},
                                                       {0x1133, 0x19, 71},
                                                       {0x1134, 0x1A, 73},
                                                       {0x1135, 0x1B, 75},
                                                       {0x1136, 0x1C, 72}}) {
            module.set(gs, xg, controller + 3);
            CHECK(module.rig.front.channel(0).controllers[controller] == controller + 3);
        }
        module.set(0x1113, 0x05, 0);
        CHECK(module.rig.front.modes().isMono(0));
        module.set(0x1113, 0x05, 1);
        CHECK(!module.rig.front.modes().isMono(0));
    });
}

TEST_CASE("the resets of GM2, GS and XG set the reverb send to 40, and that of GM1 to 0") {
    inBoth([](Module& module) {
        CHECK(module.rig.front.channel(15).controllers[91] == 40);
        module.rig.sysex({0x7E, 0x7F, 9, 1});
        CHECK(module.rig.front.channel(15).controllers[91] == 0);
        module.rig.sysex({0x7E, 0x7F, 9, 3});
        CHECK(module.rig.front.channel(15).controllers[91] == 40);
    });
}

TEST_CASE("a tone number selects a bank and a program, also inside an XG bulk dump") {
    Module gs(true);
    gs.rig.gs({0x40, 0x11, 0, 8, 5});
    CHECK(gs.rig.preset() == Numbers{8, 5});

    Module xg(false);
    xg.rig.sysex({0x43, 0x00, 0x4C, 0, 12, 8, 0, 0, 2, 0, 8, 5, 0, 1, 1, 0, 66, 8, 0, 33, 0x55});
    CHECK(xg.rig.preset() == Numbers{8, 5});
    CHECK(xg.rig.strike().pitch == 200);
    CHECK(xg.rig.front.channel(0).controllers[7] == 33);
    CHECK(xg.rig.front.channel(0).values[midi::Part::kVelocityDepth] == 64);  // the checksum is no value
}

TEST_CASE("a part listens to the channel that it is given, or to none, and plays on that channel's output") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        rig.on(50);
        module.set(0x1102, 0x04, 3);
        CHECK(rig.sounding().empty());  // its note-off would be lost
        rig.on(60);
        CHECK(rig.sounding().empty());
        rig.channel = 3;
        rig.on(62);
        CHECK(rig.sounding() == Numbers{62, 62});
        CHECK(rig.voices[1].channel == 3);
        rig.off(62);
        module.set(0x1102, 0x04, module.isGs ? 16 : 127);
        rig.on(64);
        CHECK(rig.sounding() == Numbers{64});
    });
}

TEST_CASE("the second block of parts is the next port's, can listen to the first, and shares its resets") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        if (module.isGs) {
            rig.gs({0x50, 0x11, 0x16, 76});
            rig.gs({0, 1, 0x11, 0});
        } else {
            rig.xg({8, 16, 8, 76});
            rig.xg({8, 16, 4, 0});
        }
        rig.on();
        REQUIRE(rig.voices.size() == 2);
        CHECK(rig.voices[1].params.pitch - rig.voices[0].params.pitch == 1200);
        rig.sysex({0x7E, 0x7F, 9, 1});
        rig.on();
        CHECK(rig.sounding() == Numbers{69});
        CHECK(rig.front.channel(16).keyShift == 0);
    });
}

TEST_CASE("a part's switches and ranges keep messages out, but never a release") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        module.set(0x111D, 0x0F, 60);
        module.set(0x111E, 0x10, 61);
        for (const int key : {59, 60, 61, 62}) {
            rig.on(key);
        }
        CHECK(rig.sounding() == Numbers{60, 61});
        module.set(0x110C, 0x39, 0);
        module.set(0x1103, 0x30, 0);
        rig.cc(7, 1);
        rig.cc(11, 2);
        rig.bend(100);
        CHECK(rig.front.channel(0).controllers[7] == 100);
        CHECK(rig.front.channel(0).controllers[11] == 2);
        CHECK(rig.front.channel(0).bend == 8192);
        module.set(0x1108, 0x35, 0);
        rig.off(60);
        rig.on(60);
        CHECK(rig.sounding() == Numbers{61});
    });
}

TEST_CASE("velocity sense scales and shifts the velocity, and detune moves by hertz") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        const float at70 = rig.strike(69, 70).attenuation;
        module.set(0x111A, 0x0C, 32);
        module.set(0x111B, 0x0D, 74);
        CHECK(rig.strike(69, 100).attenuation == at70);
        module.set(0x1117, 0x09, 0x0E);
        module.set(0x1118, 0x0A, 0x04);
        CHECK(rig.strike(69).pitch == Near{1200 * std::log2(450.0 / 440), 0.01});
        CHECK(rig.strike(57).pitch == Near{1200 * std::log2(230.0 / 440), 0.01});
    });
}

TEST_CASE("a random pan differs from note to note, and is the same after each reset") {
    Module module(true);
    const auto pans = [&] {
        module.rig.gs({0x40, 0, 0x7F, 0});
        module.set(0x111C, 0x0E, 0);
        return std::array{module.rig.strike().pan, module.rig.strike().pan, module.rig.strike().pan};
    };
    CHECK(pans() == pans());
    CHECK(std::ranges::max(pans()) - std::ranges::min(pans()) > 1);
}

TEST_CASE("the controller matrix reaches notes that sound, from each source") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        const VoiceParams plain = rig.strike();
        const auto heard = [&] { return rig.last().params; };
        module.set(0x2110, 0x23, 76);
        rig.bend(-8192);
        CHECK(heard().pitch == Near{-1200, 0.01});
        module.set(0x2110, 0x23, 62);
        CHECK(heard().pitch == Near{200, 0.01});
        rig.bend(0);

        module.set(0x2104, 0x20, 40);
        module.set(0x2101, 0x1E, 32);
        rig.cc(1, 127);
        CHECK(heard().vibLfoToPitch == Near{200, 0.01});
        CHECK(heard().cutoff == plain.cutoff - 4800);

        module.set(0x2122, 0x4F, 32);
        rig.send(midi::Kind::ChannelPressure, 0, 127);
        CHECK(heard().attenuation - plain.attenuation == Near{60.2, 0.1});

        module.set(0x2130, 0x53, 65);
        rig.send(midi::Kind::KeyPressure, 69, 127);
        CHECK(heard().pitch == Near{100, 0.01});

        module.set(0x111F, 0x59, 20);
        module.set(0x2145, 0x5E, 127);
        rig.cc(20, 127);
        CHECK(heard().modLfoToCutoff == Near{2400, 0.01});
    });
}

TEST_CASE("a destination message of GM2 replaces all that its source did") {
    FrontRig rig;
    const VoiceParams plain = rig.strike();
    rig.sysex({0x7F, 0x7F, 9, 1, 0, 0, 0x42, 1, 0x30});
    rig.send(midi::Kind::ChannelPressure, 0, 127);
    CHECK(rig.last().params.pitch == Near{200, 0.01});
    CHECK(rig.last().params.cutoff == plain.cutoff - 2400);
    rig.sysex({0x7F, 0x7F, 9, 1, 0, 1, 0x30});
    CHECK(rig.last().params.pitch == 0);
}

TEST_CASE("a drum setup changes one key of the parts that have it") {
    inBoth([](Module& module) {
        FrontRig& rig = module.rig;
        const auto drum = [&](int key, int gs, int xg, int value) {
            module.isGs ? rig.gs({0x41, gs, key, value}) : rig.xg({0x30, key, xg, value});
        };
        module.set(0x1115, 0x07, module.isGs ? 2 : 3);  // the second setup
        rig.channel = 9;
        rig.cc(94, 127);
        module.isGs ? void() : rig.xg({2, 1, 0x5A, 1});
        const VoiceParams plain = rig.strike(40);
        drum(40, 1, 0, module.isGs ? 62 : 66);
        drum(40, 2, 2, 64);
        drum(40, 4, 4, 127);
        drum(40, 5, 5, 0);
        drum(40, 9, 7, 64);
        const VoiceParams changed = rig.strike(40);
        CHECK(changed.pitch == plain.pitch + 200);
        CHECK(changed.attenuation - plain.attenuation == Near{119, 0.5});
        CHECK(changed.pan == 1);
        CHECK(plain.sends[kReverbSend] > 0);
        CHECK(changed.sends[kReverbSend] == 0);
        CHECK(plain.sends[kDelaySend] == (module.isGs ? 0 : 1));
        CHECK(changed.sends[kDelaySend] == Near{0.5, 0.01});
        CHECK(rig.strike(41).attenuation == plain.attenuation);

        drum(50, 3, 3, 1);
        drum(51, 3, 3, 1);
        drum(52, 8, 10, 0);
        rig.cc(120);
        for (const int key : {50, 51, 52}) {
            rig.on(key);
        }
        CHECK(rig.sounding() == Numbers{51});
        rig.channel = 0;
        CHECK(rig.strike(40).pitch == plain.pitch);
    });
}

TEST_CASE("a drum that is told to ignore note-offs rings on, unless it would never end") {
    for (const bool loops : {false, true}) {
        BankSpec kit = oneZoneBank({{Gen::SampleModes, loops ? 1 : 0}});
        kit.presets[0].bank = 128;
        Module module(true, kit);
        module.rig.channel = 9;
        module.rig.gs({0x41, 7, 69, 0});
        module.rig.on();
        module.rig.off();
        CHECK(module.rig.sounding().empty() == loops);
    }
}

TEST_CASE("GM2 controls single keys of a drum channel, and keeps its tuning off them") {
    FrontRig rig(bankWith({{0, 0}, {128, 0}}));
    rig.sysex({0x7E, 0x7F, 9, 3});
    rig.channel = 9;
    rig.rpn(2, 70);
    const VoiceParams plain = rig.strike();
    CHECK(plain.pitch == 0);
    rig.sysex({0x7F, 0x7F, 0x0A, 1, 9, 69, 7, 32, 10, 0, 121, 66});
    const VoiceParams changed = rig.strike();
    CHECK(changed.attenuation - plain.attenuation == Near{60.2, 0.1});
    CHECK(changed.pan == Near{-1, 0.02});
    CHECK(changed.pitch == 200);
}

TEST_CASE("master pan and master balance turn the other side down, until a reset") {
    FrontRig rig;
    rig.gs({0x40, 0, 6, 127});
    CHECK((rig.gain == 0 && rig.rightGain == 1));
    rig.sysex({0x7F, 0x7F, 4, 2, 0, 32});
    CHECK(rig.gain == 1);
    CHECK(rig.rightGain == Near{0.74, 0.01});
    rig.gs({0x40, 0, 0x7F, 0});
    CHECK(rig.rightGain == 1);
}

TEST_CASE(
    "the AWE32's NRPNs stand in for the region's values, from their LSB until the controllers are reset") {
    FrontRig rig(oneZoneBank({{Gen::Cutoff, 9000}, {Gen::VolEnvAttack, -2000}}));
    const auto awe = [&](int number, int value, bool withMsb = true) {
        rig.cc(99, 127);
        rig.cc(98, number);
        withMsb ? rig.cc(6, (value + 8192) / 128) : void();
        rig.cc(38, (value + 8192) % 128);
    };
    awe(21, 10, false);
    awe(11, 2000);
    awe(16, -300);
    awe(26, 255);
    const VoiceParams params = rig.strike();
    CHECK(params.cutoff == Near{6900 + 1200 * std::log2(720.0 / 440), 1});
    CHECK(params.volumeEnvelope.attack == Near{1200, 0.01});
    CHECK(params.pitch == -300);
    CHECK(params.sends[kReverbSend] == Near{1, 1e-6});
    rig.cc(121);
    CHECK(rig.strike().cutoff == 9000);
}

}  // namespace
}  // namespace tutti::test
