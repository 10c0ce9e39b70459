// Controllers, pressure, the pitch wheel, RPNs and NRPNs.
#include <cmath>

#include "tests/midi/front/rig.h"

namespace tutti::test {
namespace {

/// With a note held at full volume, in a bank whose values lie clear of their limits.
struct HeldNote : FrontRig {
    explicit HeldNote(int onChannel = 0, const std::vector<ModulatorSpec>& modulators = {})
        : FrontRig(middlingBank(modulators)) {
        channel = onChannel;
        cc(7, 127);
        on();
        first = heard();
    }

    static BankSpec middlingBank(const std::vector<ModulatorSpec>& modulators) {
        BankSpec bank = oneZoneBank({{Gen::Cutoff, 8000},
                                     {Gen::Resonance, 100},
                                     {Gen::VolEnvAttack, 0},
                                     {Gen::VolEnvDecay, 0},
                                     {Gen::VolEnvRelease, 0},
                                     {Gen::VibLfoDelay, 0},
                                     {Gen::ReverbSend, 500},
                                     {Gen::ChorusSend, 500}},
                                    modulators);
        bank.presets = {{}, {.bank = 128}, {.bank = 128, .program = 8}};
        return bank;
    }

    VoiceParams heard() const { return voices.at(0).params; }

    VoiceParams first;
};

}  // namespace

TEST_CASE("velocity, volume and expression each follow 40 log(x / 127), and leave the cutoff alone") {
    HeldNote rig;
    for (const int value : {1, 32, 64, 100, 127}) {
        const Near expected{-400 * std::log10(value / 127.0), 0.01};
        CHECK(rig.strike(60, value).attenuation == expected);
        CHECK(rig.last().params.cutoff == 8000);
        for (const int controller : {7, 11}) {
            rig.cc(controller, value);
            CHECK(rig.heard().attenuation == expected);
            rig.cc(controller, 127);
        }
    }
    rig.cc(7, 0);
    CHECK(rig.heard().attenuation >= 960);
}

TEST_CASE("pan, balance, sends, the wheel and pressure have their default amounts") {
    HeldNote rig;
    for (const auto& [value, side] : {std::pair{0, -1}, {64, 0}, {127, 1}}) {
        rig.cc(10, value);
        rig.cc(8, value);
        CHECK(rig.heard().pan == side);
        CHECK(rig.heard().balance == 960 * side);
    }
    rig.cc(91, 127);
    CHECK(rig.heard().sends[kReverbSend] == Near{0.7, 1e-6});
    CHECK(rig.heard().sends[kChorusSend] == 0.5);
    rig.cc(93, 127);
    CHECK(rig.heard().sends[kChorusSend] == Near{0.7, 1e-6});
    rig.cc(1, 127);
    CHECK(rig.heard().vibLfoToPitch == 50);
    rig.send(midi::Kind::ChannelPressure, 0, 127);
    CHECK(rig.heard().vibLfoToPitch == 100);
}

TEST_CASE("a controller reaches only its own channel, of 256") {
    HeldNote rig(255);
    rig.channel = 15;
    rig.cc(10, 0);
    CHECK(rig.heard() == rig.first);
    rig.channel = 255;
    rig.cc(10, 0);
    CHECK(rig.heard().pan == -1);
    CHECK(rig.last().channel == 255);
}

TEST_CASE("the pitch wheel reaches its full range, cents included") {
    HeldNote rig;
    rig.bend(8191);
    CHECK(rig.heard().pitch == Near{200, 0.01});
    rig.rpn(0, 12, 50);
    CHECK(rig.heard().pitch == Near{1250, 0.01});
    rig.bend(-8192);
    CHECK(rig.heard().pitch == Near{-1250, 0.01});
    rig.bend(0);
    CHECK(rig.heard().pitch == 0);
}

TEST_CASE("RPNs tune the channel and scale the wheel's vibrato") {
    HeldNote rig;
    rig.rpn(1, 96, 0);
    CHECK(rig.heard().pitch == 50);
    rig.rpn(2, 61);
    CHECK(rig.heard().pitch == -250);
    rig.cc(1, 127);
    rig.rpn(5, 2, 32);
    CHECK(rig.heard().vibLfoToPitch == 225);
}

TEST_CASE("data entry") {
    FrontRig rig;
    rig.cc(6, 70);  // nothing is selected yet
    CHECK(rig.front.channel(0).bendRange() == 200);
    rig.rpn(0, 5, 99);
    SUBCASE("after an NRPN or the null RPN leaves the last RPN alone") {
        rig.nrpn(55, 3, 70);
        rig.cc(101, 127);
        rig.cc(100, 127);
        rig.cc(6, 70);
        rig.cc(38, 1);
        CHECK(rig.front.channel(0).bendRange() == 599);
    }
    SUBCASE("starts from an LSB of 0 for a new RPN") {
        rig.rpn(1, 64);
        CHECK(rig.strike().pitch == 0);
    }
    SUBCASE("takes an LSB that comes first") {
        rig.cc(100, 0);
        rig.cc(38, 25);
        rig.cc(6, 3);
        CHECK(rig.front.channel(0).bendRange() == 325);
    }
    SUBCASE("steps up and down") {
        rig.cc(96);
        CHECK(rig.front.channel(0).bendRange() == 600);
        rig.rpn(2, 64);
        rig.cc(97);
        CHECK(rig.strike().pitch == -100);
    }
}

TEST_CASE("Reset All Controllers lifts the pedals, and keeps volume, pan, program and RPN values") {
    FrontRig rig(bankWith({{0, 0}, {0, 5}}));
    rig.program(5);
    rig.rpn(0, 12);
    for (const int kept : {7, 10, 74, 91}) {
        rig.cc(kept, 40);
    }
    const VoiceParams before = rig.strike();
    rig.on(60);
    for (const int reset : {1, 11, 64, 65, 66, 67}) {
        rig.cc(reset, 70);
    }
    rig.off(60);
    rig.bend(1000);
    rig.send(midi::Kind::ChannelPressure, 0, 50);
    rig.strike(62);
    rig.cc(121);
    CHECK(rig.sounding().empty());
    CHECK(rig.strike() == before);
    CHECK(rig.last().glide.frames == 0);
    CHECK(rig.preset() == Numbers{0, 5});
    rig.cc(6, 3);
    CHECK(rig.front.channel(0).bendRange() == 1200);
}

TEST_CASE("CC71 to 78 and the part NRPNs shape the sound, unless the zone has its own modulator") {
    struct Case {
        int controller;
        int nrpn;
        float& (*value)(VoiceParams&);
        float tenSteps;
    };
    for (const Case& each : std::initializer_list<Case>{
             {71, 0x21, [](VoiceParams& p) -> float& { return p.resonance; }, 15},
             {72, 0x66, [](VoiceParams& p) -> float& { return p.volumeEnvelope.release; }, 600},
             {73, 0x63, [](VoiceParams& p) -> float& { return p.volumeEnvelope.attack; }, 600},
             {74, 0x20, [](VoiceParams& p) -> float& { return p.cutoff; }, 400},
             {75, 0x64, [](VoiceParams& p) -> float& { return p.volumeEnvelope.decay; }, 600},
             {76, 0x08, [](VoiceParams& p) -> float& { return p.vibLfo.frequency; }, 200},
             {77, 0x09, [](VoiceParams& p) -> float& { return p.vibLfoToPitch; }, 10},
             {78, 0x0A, [](VoiceParams& p) -> float& { return p.vibLfo.delay; }, 600}}) {
        CAPTURE(each.controller);
        HeldNote rig;
        VoiceParams raised = rig.first;
        each.value(raised) += each.tenSteps;
        rig.cc(each.controller, 74);
        CHECK(rig.heard() == raised);
        rig.cc(each.controller, 64);
        CHECK(rig.heard() == rig.first);
        rig.nrpn(1, each.nrpn, 74);
        CHECK(rig.heard() == raised);

        HeldNote own(0, {{controllerBits(each.controller), Gen::Pan, 0}});
        own.cc(each.controller, 74);
        CHECK(own.heard() == own.first);
    }
}

TEST_CASE("attack time lengthens even an instant attack, and vibrato depth can remove the bank's") {
    FrontRig rig(oneZoneBank({{Gen::VibLfoToPitch, -30}}));
    rig.cc(73, 127);
    rig.cc(77, 0);
    CHECK(rig.strike().volumeEnvelope.attack == Near{0, 50});
    CHECK(rig.last().params.vibLfoToPitch == 0);
}

TEST_CASE("drum NRPNs edit one key of a kit, until the kit changes") {
    const auto edit = [](FrontRig& rig) {
        for (const auto& [group, value] : {std::pair{0x14, 54},
                                           {0x15, 74},
                                           {0x16, 74},
                                           {0x17, 54},
                                           {0x18, 66},
                                           {0x19, 59},
                                           {0x1A, 64},
                                           {0x1C, 127},
                                           {0x1D, 0},
                                           {0x1E, 64}}) {
            rig.nrpn(group, 69, value);
        }
    };
    HeldNote drums(9);
    const VoiceParams neighbour = drums.strike(70);
    edit(drums);
    const VoiceParams params = drums.strike();
    CHECK(params.cutoff == 7600);
    CHECK(params.resonance == 115);
    CHECK(params.volumeEnvelope.attack == -600);
    CHECK(params.volumeEnvelope.decay == 600);
    CHECK(params.pitch == 195);
    CHECK(params.attenuation == Near{119, 0.1});
    CHECK(params.pan == 1);
    CHECK(params.sends[kReverbSend] == 0);
    CHECK(params.sends[kChorusSend] == Near{0.25, 0.005});
    CHECK(drums.strike(70) == neighbour);
    drums.program(8);
    CHECK(drums.strike() == drums.first);

    HeldNote melodic;
    edit(melodic);
    CHECK(melodic.strike() == melodic.first);
}

TEST_CASE("SoundFont NRPNs add to generators") {
    HeldNote rig;
    const auto add = [&](Gen gen, int amount) {
        rig.cc(99, 120);
        rig.cc(98, static_cast<int>(gen));
        rig.cc(38, (8192 + amount) & 127);
        rig.cc(6, (8192 + amount) >> 7);
    };
    add(Gen::Attenuation, 150);
    add(Gen::Cutoff, -501);
    add(Gen::StartOffset, 300);
    CHECK(rig.heard().attenuation == 150);
    CHECK(rig.heard().cutoff == 8000 - 1002);
    CHECK(rig.front.channel(0).generatorOffsets[Gen::Cutoff] == -1002);
    rig.strike(60);
    CHECK(rig.last().sample.start == 300);
    CHECK(!rig.front.setGeneratorOffset(rig.now, 0, Gen::SampleModes, 1));
    CHECK(!rig.front.setGeneratorOffset(rig.now, 0, Gen::Pan, NAN));
    rig.cc(121);
    CHECK(rig.heard() == rig.first);
}

TEST_CASE("mute and solo silence sounding and new notes, and give them back") {
    HeldNote rig;
    rig.front.setSolo(rig.now, 1, true);
    rig.cc(10, 0);
    CHECK(rig.heard().attenuation == 1440);
    CHECK(rig.strike(60).attenuation == 1440);
    rig.front.setSolo(rig.now, 0, true);
    rig.collect();
    CHECK(rig.heard().attenuation == 0);
    rig.front.setMute(rig.now, 0, true);
    rig.collect();
    CHECK(rig.heard().attenuation == 1440);
}

TEST_CASE("values between MIDI's steps lie between their sounds") {
    const auto soundWith = [](midi::Kind kind, int number, double value) {
        FrontRig rig(
            oneZoneBank({}, {{.source = sourceBits({.input = banks::Input::KeyPressure}), .amount = 100}}));
        rig.on(69);
        rig.send(kind, number, value);
        const VoiceParams& params = rig.last().params;
        return params.attenuation + params.pitch + params.vibLfoToPitch;
    };
    using enum midi::Kind;
    for (const auto& [kind, number] :
         {std::pair{NoteOn, 69}, {Controller, 7}, {KeyPressure, 69}, {ChannelPressure, 0}, {PitchBend, 0}}) {
        const float below = soundWith(kind, number, 100);
        const float above = soundWith(kind, number, 101);
        CHECK((soundWith(kind, number, 100.5) - below) / (above - below) == Near{0.5, 0.05});
    }
    CHECK(soundWith(Controller, 7, 1e9) == soundWith(Controller, 7, 127));
    CHECK(soundWith(Controller, 7, NAN) == soundWith(Controller, 7, 0));
}

}  // namespace tutti::test
