// What a player's hands and feet do: overlapping notes, transposition, MPE, half-pedalling and velocity.
#include <doctest/doctest.h>

#include "tests/midi/front/rig.h"

namespace tutti::test {
namespace {

using midi::Origin;

void playKey(FrontRig& rig, Origin origin, Frame frame, int velocity, bool unpaired = false) {
    midi::Event event = midi::Event::of(midi::Kind::NoteOn, rig.channel, 69, velocity, origin);
    event.unpaired = unpaired;
    rig.front.send(frame, event);
    rig.collect();
}

/// Keys up to 74 are on the left, and the rest on the right.
BankSpec splitBank(int highest = 127) {
    return {.instruments = {{.zones = {{.generators = {keyRange(0, 74), kLooping, {Gen::Pan, -500}}},
                                       {.generators = {keyRange(75, highest), kLooping, {Gen::Pan, 500}}}}}}};
}

TEST_CASE("overlapping notes of a song or a host take their note-offs oldest first") {
    for (const Origin origin : {Origin::Song, Origin::Host}) {
        FrontRig rig;
        for (const auto& [frame, velocity] :
             {std::pair{0, 90}, {10000, 90}, {20000, 90}, {50000, 0}, {60000, 0}, {70000, 0}}) {
            playKey(rig, origin, frame, velocity);
        }
        CHECK(rig.voices.at(0).release == 10000);
        CHECK(rig.voices.at(1).release == 20000);
        CHECK(rig.voices.at(2).release == 70000);
    }
}

TEST_CASE("a host's note-off counts as lost once its note has died away and is four seconds old") {
    for (const Frame again : {3 * 44100, 5 * 44100}) {
        FrontRig rig(oneZoneBank({{Gen::SampleModes, 0}}));
        playKey(rig, Origin::Host, 0, 90);
        playKey(rig, Origin::Host, again, 90);
        playKey(rig, Origin::Host, again + 1000, 0);
        CHECK(rig.last().release == (again > 4 * 44100 ? again + 1000 : midi::kNever));
    }
}

TEST_CASE("where a note-off may be missing, only one that comes soon is taken for the earlier note's") {
    const auto endsAtOnce = [](Origin origin, bool unpaired, Frame overlap) {
        FrontRig rig;
        playKey(rig, origin, 0, 90);
        playKey(rig, origin, 10000, 90);
        playKey(rig, origin, 10000 + overlap, 0, unpaired);
        const bool ended = rig.sounding().empty();
        // Whatever became of that, later notes end as they should.
        for (const Frame start : {30000, 60000}) {
            playKey(rig, origin, start, 90);
            playKey(rig, origin, start + 10000, 0, unpaired);
            CHECK(rig.sounding().empty());
        }
        return ended;
    };
    CHECK(!endsAtOnce(Origin::Cable, false, 4000));
    CHECK(endsAtOnce(Origin::Cable, false, 5000));
    CHECK(!endsAtOnce(Origin::Song, true, 0));
    CHECK(endsAtOnce(Origin::Song, true, 1));
    CHECK(endsAtOnce(Origin::Call, false, 0));
}

TEST_CASE("note-cut fades the earlier notes of a key, on drum channels or on all") {
    for (const int mode : {0, 1, 2}) {
        FrontRig rig(bankWith({{0, 0}, {128, 0}}));
        rig.front.setNoteCut(static_cast<midi::NoteOptions::Cut>(mode));
        for (const int channel : {0, 9}) {
            rig.channel = channel;
            rig.on();
            rig.off();
            const std::size_t first = rig.voices.size() - 1;
            rig.on(70);
            CHECK(rig.voices[first].fade == midi::kNever);
            rig.on();
            CHECK((rig.voices[first].fade != midi::kNever) == (mode == 2 || (mode == 1 && channel == 9)));
        }
    }
}

TEST_CASE("shifts and tunings choose the region of the pitch that sounds") {
    FrontRig rig(splitBank());
    SUBCASE("coarse tuning") {
        rig.rpn(2, 76);
    }
    SUBCASE("a part's key shift") {
        rig.gs({0x40, 0x11, 0x16, 76});
    }
    SUBCASE("the master's") {
        rig.xg({0, 0, 6, 76});
    }
    SUBCASE("tuning program 0, which is selected at first") {
        rig.sysex({0x7F, 0x7F, 8, 2, 0, 1, 69, 81, 0, 0});
    }
    const VoiceParams params = rig.strike();
    CHECK(params.pan == 1);
    CHECK(params.pitch == 1200);
    rig.off();
    CHECK(rig.sounding().empty());
}

TEST_CASE("a key that is shifted past its preset keeps its region, and drums keep theirs and their pitch") {
    FrontRig rig(splitBank(90));
    rig.rpn(2, 100);
    CHECK(rig.strike().pitch == 3600);

    FrontRig drums(bankWith({{128, 0}}));
    drums.channel = 9;
    drums.sysex({0x7F, 0x7F, 8, 2, 0, 1, 69, 81, 0, 0});
    CHECK(drums.strike().pitch == 0);
}

TEST_CASE("an MPE zone adds its manager's bend, pressure and timbre to each note's") {
    FrontRig rig(bankWith({{0, 0}, {0, 5}, {128, 0}}));
    const int manager = [] {
        int channel = 0;
        SUBCASE("lower") {}
        SUBCASE("upper") {
            channel = 15;
        }
        return channel;
    }();
    rig.channel = manager;
    rig.rpn(6, 15);
    rig.program(5);
    rig.cc(10, 0);
    rig.channel = 9;
    CHECK(rig.preset() == Numbers{0, 5});
    rig.bend(1024);
    rig.cc(74, 44);
    rig.send(midi::Kind::ChannelPressure, 0, 30);
    rig.on();
    const VoiceParams own = rig.last().params;
    CHECK(own.pitch == Near{600, 0.1});
    CHECK(own.pan == -1);

    rig.channel = manager;
    rig.bend(-8192);
    rig.cc(74, 54);
    rig.send(midi::Kind::ChannelPressure, 0, 30);
    rig.cc(64, 127);
    CHECK(rig.last().params.pitch == Near{400, 0.1});
    CHECK(rig.last().params.cutoff == own.cutoff - 400);
    CHECK(rig.last().params.vibLfoToPitch == Near{2 * own.vibLfoToPitch, 0.01});

    // Once its key is up the note follows the manager alone, since its channel may go to another note.
    rig.channel = 9;
    rig.off();
    rig.bend(0);
    CHECK(rig.sounding() == Numbers{69});
    CHECK(rig.last().params.pitch == Near{400, 0.1});
    rig.channel = manager;
    rig.bend(0);
    CHECK(rig.last().params.pitch == Near{600, 0.1});
    rig.cc(64, 0);
    CHECK(rig.sounding().empty());
}

TEST_CASE("MPE's zones make room for each other, share their bend range and end on request") {
    FrontRig rig(bankWith({{0, 0}, {128, 0}}));
    const auto range = [&](int channel) { return rig.front.channel(channel).bendRange(); };
    rig.rpn(6, 15);
    rig.channel = 15;
    rig.rpn(6, 3);
    CHECK(rig.front.channel(11).manager == &rig.front.channel(0));
    CHECK(rig.front.channel(12).manager == &rig.front.channel(15));
    rig.channel = 3;
    rig.rpn(0, 24);
    CHECK((std::array{range(0), range(1), range(11), range(12), range(15)} ==
           std::array<Cents, 5>{200, 2400, 2400, 4800, 200}));
    rig.channel = 0;
    rig.rpn(6, 0);
    CHECK(range(3) == 200);
    CHECK(rig.front.channel(9).playsDrums());
    CHECK(range(13) == 4800);
}

TEST_CASE("a pedal that is half down lengthens releases, and one that is a switch does not") {
    FrontRig rig(oneZoneBank({{Gen::VolEnvRelease, -2400}}));
    const auto release = [&] { return rig.last().params.volumeEnvelope.release; };
    rig.cc(64, 127);
    rig.on();
    rig.off();
    CHECK(release() == -2400);
    rig.cc(64, 40);
    CHECK(rig.sounding().empty());
    CHECK(release() == Near{600, 0.01});
    rig.cc(64, 10);
    CHECK(release() == -2400);
    rig.front.setHalfPedal(false);
    rig.cc(64, 40);
    CHECK(release() == -2400);
}

TEST_CASE("controller 88 refines the next note's velocity, and the curve bends them all") {
    FrontRig rig;
    const auto level = [&](int velocity) { return rig.strike(69, velocity).attenuation; };
    const float at20 = level(20);
    const float at21 = level(21);
    const float at32 = level(32);
    const float at90 = level(90);
    const float at127 = level(127);
    rig.cc(88, 64);
    CHECK(level(20) == Near{(at20 + at21) / 2, 0.01});
    CHECK(level(20) == at20);
    rig.front.setVelocityCurve(0.5F);
    CHECK(level(64) == Near{at90, 0.5});
    CHECK(level(127) == at127);
    rig.front.setVelocityCurve(-0.5F);
    CHECK(level(64) == Near{at32, 2});
}

TEST_CASE("the portamento time is read as its setting says") {
    using enum midi::PortamentoTime;
    const auto seconds = [](midi::PortamentoTime mode, bool withLsb) {
        FrontRig rig;
        rig.front.setPortamentoTime(mode);
        rig.cc(65, 127);
        rig.cc(5, 14);
        withLsb ? rig.cc(37, 8) : void();
        rig.on(60);
        rig.on(72);
        return rig.last().glide.frames / 44100.0;
    };
    CHECK(seconds(Auto, false) == Near{0.04, 1e-4});
    CHECK(seconds(Auto, true) == Near{1.8, 1e-4});
    CHECK(seconds(Linear, false) == Near{1.792, 1e-4});
    CHECK(seconds(Curved, true) == Near{0.04, 1e-4});
}

}  // namespace
}  // namespace tutti::test
