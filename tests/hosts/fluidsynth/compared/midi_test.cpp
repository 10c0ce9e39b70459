// MIDI events, the router and the player.
#include <fmt/ranges.h>

#include <cstring>
#include <thread>

#include "tests/hosts/fluidsynth/compared/compared.h"

namespace tutti::test {
namespace {

using namespace fluid;

TEST_CASE_FIXTURE(Compared, "a MIDI event keeps what it is given") {
    const MidiEvent owner = midiEvent(0, 0, 0);
    FluidMidiEvent* event = owner.get();
    const auto fields = [&] {
        return std::vector{fluid_midi_event_get_type(event),    fluid_midi_event_get_channel(event),
                           fluid_midi_event_get_key(event),     fluid_midi_event_get_velocity(event),
                           fluid_midi_event_get_control(event), fluid_midi_event_get_value(event),
                           fluid_midi_event_get_program(event), fluid_midi_event_get_pitch(event)};
    };
    int value = 10;
    for (const auto set :
         {fluid_midi_event_set_type, fluid_midi_event_set_channel, fluid_midi_event_set_key,
          fluid_midi_event_set_velocity, fluid_midi_event_set_control, fluid_midi_event_set_value,
          fluid_midi_event_set_program, fluid_midi_event_set_pitch}) {
        SAME(set(event, ++value));
        SAME(fields());
    }
    char text[] = "la";
    for (const auto set :
         {fluid_midi_event_set_sysex, fluid_midi_event_set_text, fluid_midi_event_set_lyrics}) {
        SAME(set(event, text, 3, 0));
        SAME(fields());
        SAME(got<void*, int>(fluid_midi_event_get_text, event));
        SAME(got<void*, int>(fluid_midi_event_get_lyrics, event));
    }
    fluid_midi_event_set_text(event, strdup(text), 3, 1);  // and frees it
}

TEST_CASE_FIXTURE(Compared, "a synthesizer handles MIDI events") {
    startDry();
    const auto handle = [&](int status, int first, int second = 0) {
        return fluid_synth_handle_midi_event(synth, midiEvent(status, first, second).get());
    };
    SAME(std::vector{handle(0xC2, 1), handle(0xB2, 7, 90), handle(0xE2, 12288), handle(0x92, 60, 80),
                     handle(0xD2, 0), handle(0xA2, 60, 0)});
    WITHIN(kCents, cents());
    WITHIN(kDecibels, level());
    SAME(std::vector{handle(0x82, 60), handle(0x82, 61), handle(0x92, 200, 1), handle(0x00, 0),
                     handle(0xF8, 0)});
    WITHIN(0, level());
    char reset[] = "\x7E\x7F\x09\x01";
    const MidiEvent event = midiEvent(0, 0);
    fluid_midi_event_set_sysex(event.get(), reset, 4, 0);
    SAME(fluid_synth_handle_midi_event(synth, event.get()));
    SAME(got<int>(fluid_synth_get_cc, synth, 2, 7));
    handle(0xB2, 7, 90);
    SAME(handle(0xFF, 0));
    SAME(got<int>(fluid_synth_get_cc, synth, 2, 7));
    fluid_midi_event_set_lyrics(event.get(), reset, 4, 0);
    SAME(fluid_synth_handle_midi_event(synth, event.get()));
}

TEST_CASE_FIXTURE(Compared, "a router splits, layers and transposes, and still ends its notes") {
    MidiNotes passed;
    FluidRouter* router = new_fluid_midi_router(settings, MidiNotes::handler, &passed);
    const auto route = [&](int status, int first, int second = 0) {
        const int result =
            fluid_midi_router_handle_midi_event(router, midiEvent(status, first, second).get());
        std::vector<std::string> lines = passed.take();
        status == 0x80 ? void(std::ranges::sort(lines)) : void();
        return fmt::format("{} {}", result, fmt::join(lines, ", "));
    };
    const auto routeAll = [&] {
        return std::vector{route(0x90, 40, 100), route(0x90, 70, 100), route(0x80, 40, 64),
                           route(0x90, 70, 0),   route(0x91, 70, 20),  route(0x81, 70, 127),
                           route(0xB0, 7, 100),  route(0xC0, 5),       route(0xE0, 9000),
                           route(0xD0, 30),      route(0xA0, 70, 31),  route(0xFF, 0)};
    };
    struct Range {
        int minimum;
        int maximum;
        float multiply;
        int add;
    };
    const auto add = [&](int type, Range channel, Range first, Range second) {
        FluidRule* rule = new_fluid_midi_router_rule();
        fluid_midi_router_rule_set_chan(rule, channel.minimum, channel.maximum, channel.multiply,
                                        channel.add);
        fluid_midi_router_rule_set_param1(rule, first.minimum, first.maximum, first.multiply, first.add);
        fluid_midi_router_rule_set_param2(rule, second.minimum, second.maximum, second.multiply, second.add);
        const int result = fluid_midi_router_add_rule(router, rule, type);
        result != kOk ? delete_fluid_midi_router_rule(rule) : void();
        return result;
    };
    constexpr Range kSame{0, 99999, 1, 0};
    SAME(routeAll());
    SAME(fluid_midi_router_clear_rules(router));
    SAME(routeAll());
    SAME(add(0, {0, 0, 0, 3}, {0, 59, 1, 12}, kSame));
    SAME(add(0, {0, 1, 1, 4}, {60, 127, 1, -5}, {0, 127, 0.5, 70}));
    SAME(add(0, {0, 0, 1, 0}, {80, 50, 2, 0}, kSame));
    SAME(add(1, kSame, {7, 7, 0, 11}, {0, 127, -1, 127}));
    SAME(add(2, kSame, {0, 10, 1, 100}, kSame));
    SAME(add(3, {0, 0, 1, 15}, {0, 16383, 2, 0}, kSame));
    SAME(add(4, kSame, {0, 127, 0.25, 0}, kSame));
    SAME(add(5, kSame, kSame, {0, 127, 3, 0}));
    SAME(add(6, kSame, kSame, kSame));
    SAME(routeAll());
    SAME(route(0x90, 40, 100));
    SAME(fluid_midi_router_set_default_rules(router));
    CHECK(route(0x80, 40).ends_with("80 52 0 on 3, 80 80 0 on 0"));
    SAME(routeAll());
    delete_fluid_midi_router(router);
}

TEST_CASE_FIXTURE(Compared, "events are printed before and after a router") {
    startDry();
    FluidRouter* router = new_fluid_midi_router(settings, fluid_midi_dump_postrouter, synth);
    SAME(printedBy([&] {
        for (const auto& [status, first, second] : {std::array{0x93, 69, 100},
                                                    {0xB3, 7, 90},
                                                    {0xC4, 1, 0},
                                                    {0xE3, 0, 0},
                                                    {0xD4, 9, 0},
                                                    {0xA4, 9, 8},
                                                    {0x84, 9, 8}}) {
            fluid_midi_dump_prerouter(router, midiEvent(status, first, second).get());
        }
    }));
    WITHIN(kCents, cents());
    delete_fluid_midi_router(router);
}

/// Four beats of 480 ticks: two in one second, and two in half a second.
SongBuilder shortSong() {
    SongBuilder song;
    song.division(480).text(1, "Title").program(1).controller(7, 90).noteOn(57, 100);
    song.atTick(480).text(5, "La").bend(12288).sysex({0x7D, 1, 2});
    song.atTick(960).tempo(240).noteOff(57).noteOn(60, 80).pressure(0);
    return song.atTick(1920).noteOff(60);
}

struct ComparedPlayer : Compared {
    ComparedPlayer() {
        startDry();
        player = new_fluid_player(synth);
    }
    ComparedPlayer(const ComparedPlayer&) = delete;
    ComparedPlayer& operator=(const ComparedPlayer&) = delete;
    ~ComparedPlayer() { delete_fluid_player(player); }

    void addSong() const { CHECK(fluid_player_add_mem(player, bytes.data(), bytes.size()) == kOk); }
    std::vector<int> state() const {
        return {fluid_player_get_status(player), fluid_player_get_total_ticks(player),
                fluid_player_get_bpm(player), fluid_player_get_midi_tempo(player)};
    }

    Bytes bytes = shortSong().bytes();
    FluidPlayer* player = nullptr;
};

TEST_CASE_FIXTURE(ComparedPlayer, "the player plays, stops, seeks, loops and is joined") {
    SAME(state());
    SAME(fluid_player_add(player, folder.write("short.mid", bytes).c_str()));
    SAME(fluid_player_set_loop(player, 2));
    SAME(fluid_player_play(player));
    WITHIN(kCents, cents());
    SAME(state());
    CHECK((fluid_player_get_division == nullptr || fluid_player_get_division(player) == 480));
    WITHIN(8, fluid_player_get_current_tick(player));
    SAME(fluid_player_stop(player));
    WITHIN(0, level());
    SAME(state());
    WITHIN(8, fluid_player_get_current_tick(player));
    SAME(fluid_player_seek(player, 1921));
    SAME(fluid_player_seek(player, -1));
    SAME(fluid_player_seek(player, 900));
    SAME(fluid_player_play(player));
    WITHIN(kCents, cents());  // with the bend and the program that it has passed
    SAME(state());
    WITHIN(16, fluid_player_get_current_tick(player));
    hear(0.4);
    WITHIN(kCents, cents());  // the second time round
    WITHIN(16, fluid_player_get_current_tick(player));
    const std::jthread soundCard([&] { secondsUntilDone(player); });
    SAME(fluid_player_join(player));
    SAME(fluid_player_get_status(player));
}

TEST_CASE_FIXTURE(ComparedPlayer, "the player's tempo is scaled or fixed") {
    addSong();
    fluid_player_set_loop(player, -1);
    fluid_player_play(player);
    hear(0.02);
    const auto ticksInATenth = [&] {
        fluid_player_seek(player, 0);
        hear(0.02);
        const int before = fluid_player_get_current_tick(player);
        hear(0.1);
        return fluid_player_get_current_tick(player) - before;
    };
    for (const auto& [kind, tempo] :
         {std::pair{0, 2.0}, {1, 100}, {2, 1e6}, {3, 1}, {0, 0}, {1, 0}, {0, 1}}) {
        CAPTURE(kind);
        SAME(fluid_player_set_tempo(player, kind, tempo));
        WITHIN(12, ticksInATenth());
        SAME(state());
    }
    SAME(fluid_player_set_bpm(player, 480));
    SAME(state());
    SAME(fluid_player_set_midi_tempo(player, 300000));
    OWN(fluid_player_get_bpm(player) == 200);  // which FluidSynth 2.6 ignores
    hear(0.6);
    OWN(fluid_player_get_bpm(player) == 240);  // the song's own change
}

TEST_CASE_FIXTURE(ComparedPlayer, "the player's callbacks get its events and ticks") {
    MidiNotes notes;
    std::vector<int> ticks;
    addSong();
    SAME(fluid_player_set_playback_callback(player, MidiNotes::handler, &notes));
    SAME(fluid_player_set_tick_callback(
        player,
        [](void* to, int tick) {
            static_cast<std::vector<int>*>(to)->push_back(tick);
            return kOk;
        },
        &ticks));
    fluid_player_play(player);
    for (int part = 0; part < 3; ++part) {
        WITHIN(0, hear(0.45).level(0, 0.45));
        SAME(notes.take());
        WITHIN(4, ticks.back());
    }
    CHECK(std::ranges::is_sorted(ticks));
    CHECK(ticks.size() > 800);
}

TEST_CASE_FIXTURE(ComparedPlayer, "a callback changes the song's events on their way, and seeks") {
    addSong();
    fluid_player_set_playback_callback(
        player,
        [](void* to, FluidMidiEvent* event) {
            auto& self = *static_cast<ComparedPlayer*>(to);
            if ((fluid_midi_event_get_type(event) & 0xE0) == 0x80) {
                fluid_midi_event_set_key(event, fluid_midi_event_get_key(event) + 2);
            } else if (fluid_midi_event_get_type(event) == kLyric &&
                       fluid_player_get_current_tick(self.player) < 500) {
                fluid_player_seek(self.player, 950);
            }
            return fluid_synth_handle_midi_event(self.synth, event);
        },
        static_cast<ComparedPlayer*>(this));
    fluid_player_play(player);
    WITHIN(kCents, cents());
    hear(0.25);
    WITHIN(kCents, cents());
    WITHIN(16, fluid_player_get_current_tick(player));
    hear(0.3);
    WITHIN(0, level());
}

TEST_CASE_FIXTURE(ComparedPlayer, "a song without tracks is passed over") {
    const Bytes empty = bytesOf(std::string_view("MThd\0\0\0\6\0\1\0\0\0\140", 14));
    SAME(fluid_player_add_mem(player, empty.data(), empty.size()));
    addSong();
    fluid_player_play(player);
    CHECK(hear(3).level(0, 3) > -50);
    OWN(fluid_player_add(player, bank.c_str()) == kFailed);
}

}  // namespace
}  // namespace tutti::test
