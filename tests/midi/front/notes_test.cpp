// Keys, pedals, modes and portamento.
#include "tests/midi/front/rig.h"

namespace tutti::test {

TEST_CASE("a note-off, or a velocity of 0, releases its own note on its frame") {
    FrontRig rig;
    rig.on(60);
    rig.on(62);
    rig.on(64);
    rig.now = 7777;
    rig.off(60);
    rig.on(64, 0);
    rig.channel = 1;
    rig.off(62);
    CHECK(rig.sounding() == Numbers{62});
    CHECK(rig.voices[0].release == 7777);
}

TEST_CASE("a note lasts at least 10 ms, or as long as is set") {
    FrontRig rig;
    rig.step = 0;
    rig.strike();
    CHECK(rig.last().release == 441);
    rig.front.setMinNoteMs(100);
    rig.strike();
    CHECK(rig.last().release == 4410);
}

TEST_CASE("a key struck again") {
    FrontRig rig;
    SUBCASE("releases the earlier note without cutting it") {
        rig.on();
        rig.on();
        CHECK(rig.voices[0].release == rig.voices[1].start);
        CHECK(rig.voices[0].fade == midi::kNever);
        rig.now += 5000;
        rig.off();
        CHECK(rig.sounding().empty());
    }
    SUBCASE("leaves it sounding under the pedal") {
        rig.cc(64, 127);
        rig.on();
        rig.off();
        rig.on();
        rig.on();
        CHECK(rig.sounding().size() == 3);
        rig.cc(64, 0);
        CHECK(rig.sounding().size() == 1);
    }
    SUBCASE("survives the earlier note's note-off on the same frame") {
        rig.on();
        rig.step = 0;
        rig.on();
        rig.off();
        CHECK(rig.sounding().size() == 1);
        rig.now += 1000;
        rig.off();
        CHECK(rig.sounding().empty());
    }
}

TEST_CASE("a drum is released by its own key if any of its layers would never end") {
    BankSpec bank = bankWith({{128, 0}});
    bank.instruments[0].zones = {{}, {{kLooping}}, {}};
    FrontRig rig(bank);
    rig.channel = 9;
    rig.on();
    rig.on();
    CHECK(rig.sounding().size() == 3);
}

TEST_CASE("a drum is not cut by its own key, and each note-off ends the oldest stroke") {
    BankSpec bank = oneZoneBank({{Gen::SampleModes, 0}});
    bank.presets[0].bank = 128;
    FrontRig rig(bank);
    rig.channel = 9;
    rig.on();
    rig.on();
    CHECK(rig.sounding().size() == 2);
    rig.off();
    CHECK(rig.voices[0].release != midi::kNever);
    CHECK(rig.voices[1].release == midi::kNever);
}

TEST_CASE("an exclusive class chokes its earlier notes on its channel at -2000 timecents") {
    BankSpec bank;
    const ZoneSpec hat{{keyRange(42, 46), {Gen::ExclusiveClass, 1}}};
    bank.instruments[0].zones = {hat, hat, {{keyRange(50, 50), {Gen::ExclusiveClass, 2}}}};
    FrontRig rig(bank);
    rig.channel = 1;
    rig.on(44);
    rig.channel = 0;
    rig.on(50);
    rig.on(46);
    rig.off(46);
    rig.on(42);
    CHECK(rig.sounding() == Numbers{44, 44, 50, 42, 42});
    CHECK(rig.voices[3].fade == rig.last().start);
    CHECK(rig.voices[4].fadeTime == -2000);
}

TEST_CASE("the sustain pedal holds from 64 up") {
    FrontRig rig;
    rig.cc(64, 64);
    rig.strike(60);
    rig.on(62);
    CHECK(rig.sounding() == Numbers{60, 62});
    rig.cc(64, 63);
    CHECK(rig.sounding() == Numbers{62});
}

TEST_CASE("sostenuto holds only the keys that were down when it went down") {
    FrontRig rig;
    rig.on(60);
    rig.cc(66, 127);
    rig.on(62);
    rig.cc(66, 100);
    rig.off(60);
    rig.off(62);
    rig.cc(64, 127);
    rig.cc(64, 0);
    CHECK(rig.sounding() == Numbers{60});
    rig.cc(64, 127);
    rig.cc(66, 0);
    CHECK(rig.sounding() == Numbers{60});
    rig.cc(64, 0);
    CHECK(rig.sounding().empty());
}

TEST_CASE("the soft pedal takes 4 dB from the notes struck under it") {
    FrontRig rig;
    rig.on(60);
    rig.cc(67, 127);
    CHECK(rig.strike(62).attenuation - rig.voices[0].params.attenuation == Near{40, 0.01});
}

TEST_CASE("All Notes Off and the mode messages lift the keys, and the pedal keeps what it would") {
    for (int controller = 123; controller <= 127; ++controller) {
        CAPTURE(controller);
        FrontRig rig;
        rig.on(60);
        rig.channel = 1;
        rig.on(62);
        rig.cc(controller);
        rig.cc(64, 127);
        rig.on(64);
        rig.cc(controller);
        CHECK(rig.sounding() == Numbers{60, 64});
        rig.cc(64, 0);
        CHECK(rig.sounding() == Numbers{60});
    }
}

TEST_CASE("All Sound Off fades held, pedalled and released notes, and Local Control does nothing") {
    FrontRig rig;
    rig.strike(60);
    rig.cc(64, 127);
    rig.strike(62);
    rig.on(64);
    rig.cc(122);
    CHECK(rig.sounding() == Numbers{62, 64});
    rig.now = 99999;
    rig.cc(120);
    for (const Played& voice : rig.voices) {
        CHECK(voice.fade == 99999);
        CHECK(voice.fadeTime < -8000);
    }
}

TEST_CASE("releasing everything lifts the pedals too") {
    FrontRig rig;
    rig.on(60);
    rig.cc(66, 127);
    rig.cc(64, 127);
    rig.strike(62);
    rig.channel = 255;
    rig.on(64);
    rig.front.releaseAll(rig.now);
    rig.collect();
    CHECK(rig.voices.size() == 3);
    CHECK(rig.sounding().empty());
}

TEST_CASE("mono mode and the legato pedal move one voice along the held keys") {
    for (const int controller : {126, 68}) {
        CAPTURE(controller);
        FrontRig rig;
        rig.cc(controller, controller == 68 ? 127 : 1);
        rig.on(69);
        rig.on(72);
        rig.on(81);
        CHECK(rig.sounding() == Numbers{81});
        CHECK(rig.last().params.pitch == 1200);
        rig.off(72);
        rig.off(81);
        CHECK(rig.sounding() == Numbers{69});
        rig.off(69);
        CHECK(rig.sounding().empty());
        CHECK(rig.voices.size() == 1);

        rig.cc(controller == 68 ? 68 : 127, 0);
        rig.on(60);
        rig.on(62);
        CHECK(rig.sounding() == Numbers{60, 62});
    }
}

TEST_CASE("a mono line starts a new voice") {
    BankSpec bank;
    bank.instruments[0].zones = {{{keyRange(0, 70), kLooping}}, {{keyRange(71, 127), kLooping}}};
    FrontRig rig(bank);
    rig.cc(126, 1);
    rig.on(60);
    int key = 62;
    SUBCASE("in another zone") {
        key = 72;
    }
    SUBCASE("in retrigger mode") {
        rig.front.modes().articulation(0).legato = midi::LegatoMode::Retrigger;
    }
    SUBCASE("after a gap, and ends the pedalled note") {
        rig.cc(64, 127);
        rig.off(60);
    }
    rig.on(key);
    CHECK(rig.voices.size() == 2);
    CHECK(rig.sounding() == Numbers{key});
}

TEST_CASE("mono mode concerns one channel until channel groups are set") {
    FrontRig rig;
    rig.cc(126, 0);
    CHECK(rig.front.modes().isMono(0));
    CHECK(!rig.front.modes().isMono(1));

    rig.front.modes().removeAllGroups();
    REQUIRE(rig.front.modes().addGroup({.first = 2, .count = 3, .mode = midi::GroupMode::OmniOffMono}));
    CHECK(!rig.front.modes().addGroup({.first = 0, .count = 3}));
    for (rig.channel = 0; rig.channel < 6; ++rig.channel) {
        rig.on(rig.channel);
    }
    CHECK(rig.sounding() == Numbers{2, 3, 4});
    rig.channel = 1;  // the group's global channel
    rig.cc(7, 33);
    CHECK(rig.front.channel(4).controllers[7] == 33);
    rig.channel = 3;
    rig.cc(127);
    CHECK(rig.front.modes().isMono(3));
    rig.channel = 2;
    rig.cc(127);
    CHECK(rig.sounding().empty());
    CHECK(!rig.front.modes().isEnabled(3));
}

TEST_CASE("breath can set the level of a mono line, and start and end its notes") {
    FrontRig rig;
    rig.front.modes().articulation(0).breath = {.mono = true, .sync = true};
    rig.cc(126, 1);
    rig.cc(7, 127);
    rig.on(60, 1);
    CHECK(rig.voices.empty());
    rig.cc(2, 64);
    CHECK(rig.last().params.attenuation == Near{119, 0.1});
    rig.cc(2, 127);
    CHECK(rig.last().params.attenuation == 0);
    rig.cc(2, 0);
    CHECK(rig.sounding().empty());
}

TEST_CASE("portamento glides from the last key") {
    FrontRig rig(bankWith({{0, 0}, {128, 0}}));
    const auto glideFrames = [&] {
        rig.strike(60);
        rig.strike(72);
        return rig.last().glide.frames;
    };
    CHECK(glideFrames() == 0);
    rig.cc(65, 127);
    CHECK(glideFrames() == 4410);
    CHECK(rig.last().glide.offset == -1200);

    SUBCASE("over a curved time with CC5 alone") {
        for (const auto& [value, seconds] : {std::pair{0, 0.0}, {14, 0.04}, {70, 1.24}, {126, 20.44}}) {
            rig.cc(5, value);
            CHECK(glideFrames() / 44100.0 == Near{seconds, 0.001});
        }
    }
    SUBCASE("over milliseconds with CC37") {
        rig.cc(5, 7);
        rig.cc(37, 104);
        CHECK(glideFrames() == 44100);
    }
    SUBCASE("only between joined notes, if so set") {
        rig.front.modes().articulation(0).portamento = midi::PortamentoMode::LegatoOnly;
        CHECK(glideFrames() == 0);
        rig.on(48);
        CHECK(glideFrames() == 4410);
    }
    SUBCASE("but not on drums") {
        rig.channel = 9;
        rig.cc(65, 127);
        CHECK(glideFrames() == 0);
    }
}

TEST_CASE("Portamento Control names the key that the next note glides from, and moves a note on it") {
    FrontRig rig;
    rig.cc(84, 48);
    rig.strike(60);
    CHECK(rig.last().glide.offset == -1200);
    rig.on(62);
    CHECK(rig.last().glide.frames == 0);
    rig.cc(84, 62);
    rig.on(57);
    CHECK(rig.voices.size() == 2);
    CHECK(rig.last().glide.offset == 500);
    CHECK(!rig.last().retriggered);
    rig.off(62);
    CHECK(rig.sounding() == Numbers{57});
    rig.off(57);
    CHECK(rig.sounding().empty());
}

TEST_CASE("zones with nothing to play count towards the 128 of a note") {
    const auto voicesAfter = [](std::size_t emptyZones) {
        BankSpec bank;
        bank.instruments[0].zones.assign(emptyZones, ZoneSpec{{{Gen::StartOffset, 30000}}});
        bank.instruments[0].zones.push_back({{kLooping}});
        FrontRig rig(bank);
        rig.on();
        return rig.voices.size();
    };
    CHECK(voicesAfter(127) == 1);
    CHECK(voicesAfter(128) == 0);
}

}  // namespace tutti::test
