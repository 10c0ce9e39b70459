// A program's audio callback beside its other threads. scripts/sanitize runs these for data races, and
// stops at any allocation, lock or I/O within a TUTTI_NONBLOCKING function.
#include <latch>
#include <thread>

#include "base/realtime.h"
#include "tests/hosts/fluidsynth/client.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

using namespace std::chrono_literals;

/// A song through a router, and a sequencer whose client plays a beat.
struct Game : Client {
    Game() {
        fluid_settings_setint(settings, "synth.effects-groups", 2);
        start();
        router = new_fluid_midi_router(settings, fluid_synth_handle_midi_event, synth);
        player = new_fluid_player(synth);
        fluid_player_add(player, song.c_str());
        fluid_player_add(player,
                         folder.write("own bank.rmi", busySong().rmi(smallBank().bytes(), 0)).c_str());
        fluid_player_set_playback_callback(player, fluid_midi_router_handle_midi_event, router);
        fluid_player_set_tick_callback(
            player, [](void* from, int) { return fluid_player_get_bpm(static_cast<FluidPlayer*>(from)); },
            player);
        fluid_player_set_loop(player, -1);
        fluid_player_set_tempo(player, fluid::kMultiplier, 5);
        fluid_player_play(player);

        fluid_event_set_source(beat, fluid_sequencer_register_fluidsynth(sequencer, synth));
        fluid_event_set_dest(beat, fluid_sequencer_register_client(sequencer, "beat", onBeat, this));
        fluid_event_timer(beat, nullptr);
        fluid_sequencer_send_at(sequencer, beat, 1, 1);
    }
    Game(const Game&) = delete;
    Game& operator=(const Game&) = delete;
    ~Game() {
        delete_fluid_sequencer(sequencer);
        delete_fluid_event(beat);
        delete_fluid_player(player);
        delete_fluid_midi_router(router);
    }

    /// An event with data is one to wait in: for the latch that it points to, with the mutex held.
    static void onBeat(unsigned tick, FluidEvent* event, FluidSequencer* from, void* game) {
        if (auto* latches = static_cast<std::latch*>(fluid_event_get_data(event))) {
            latches[0].count_down();
            latches[1].wait();
        } else if (fluid_event_get_type(event) == fluid::kTimer) {
            ++static_cast<Game*>(game)->beats;
            fluid_sequencer_send_at(from, event, tick + 37, 1);
            fluid_event_set_dest(event, fluid_event_get_source(event));
            fluid_event_note(event, 9, 40, 100, 20);
            fluid_sequencer_send_now(from, event);
        }
    }

    /// Calls `act(release)` while another thread has the mutex, and keeps it until `release` counts down.
    void whileHeld(auto act) {
        std::latch latches[] = {std::latch(1), std::latch(1)};
        fluid_event_timer(beat, latches);
        const std::jthread holder([&] { fluid_sequencer_send_now(sequencer, beat); });
        latches[0].wait();
        act(latches[1]);
    }

    /// Each way to render, for 256 frames in all. Returns a sample's size.
    float callback() const TUTTI_NONBLOCKING {
        float floats[4][64] = {};
        std::int16_t words[2 * 64];
        float* buffers[] = {floats[0], floats[1], floats[2], floats[3]};
        fluid_synth_write_s16(synth, 64, words, 0, 2, words, 1, 2);
        fluid_synth_nwrite_float(synth, 64, &buffers[0], &buffers[1], nullptr, nullptr);
        fluid_synth_process(synth, 64, 4, buffers, 2, buffers);
        fluid_synth_write_float(synth, 64, floats[0], 0, 1, floats[1], 0, 1);
        return fluid_player_get_status(player) == fluid::kPlaying &&
                       fluid_player_get_current_tick(player) >= 0
                   ? std::abs(floats[0][0])
                   : 0;
    }

    FluidRouter* router = nullptr;
    FluidPlayer* player = nullptr;
    FluidSequencer* sequencer = new_fluid_sequencer2(0);
    FluidEvent* beat = new_fluid_event();
    int beats = 0;
};

TEST_CASE_FIXTURE(Game, "the callback plays on while banks come and go, and the song is moved") {
    std::atomic<int> rounds{0};
    std::atomic<float> loudest{0};
    const std::jthread soundCard([&](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(5ms)) {
            loudest = std::max(loudest.load(), callback());
            ++rounds;
        }
    });
    for (int turn = 0; rounds < 300; ++turn) {
        const int other = load(smallBank());
        fluid_synth_noteon(synth, 5, 60, 100);
        fluid_synth_set_interp_method(synth, -1, turn % 8);
        fluid_synth_set_reverb(synth, 0.5, 0.1 * (turn % 10), 1, 1);
        fluid_settings_setnum(settings, "synth.gain", 0.1 + 0.1 * (turn % 3));
        std::array<FluidVoice*, 4> voices{};
        fluid_synth_get_voicelist(synth, voices.data(), voices.size(), -1);
        fluid_voice_set_callback(voices[0], [](const FluidVoice*, int, void*) {}, nullptr);
        fluid_midi_router_set_default_rules(router);
        turn % 20 == 0 ? void(fluid_player_seek(player, 30000)) : void();
        turn % 50 == 49 ? fluid_synth_set_sample_rate(synth, turn % 100 < 50 ? 48000 : 44100) : void();
        std::this_thread::sleep_for(7ms);
        CHECK(fluid_synth_sfunload(synth, other, 1) == 0);
    }
    CHECK(loudest > 0.001);
}

/// What a plug-in calls in its run().
void playAsPlugIn(FluidSynth* synth, FluidMidiEvent* event, int turn) TUTTI_NONBLOCKING {
    int value = 0;
    fluid_synth_noteon(synth, 1, 30 + turn % 60, 100);
    fluid_synth_noteoff(synth, 1, 30 + (turn + 50) % 60);
    fluid_synth_cc(synth, 1, 7, turn % 128);
    fluid_synth_get_cc(synth, 1, 7, &value);
    fluid_synth_pitch_bend(synth, 1, turn);
    fluid_synth_bank_select(synth, 1, 0);
    fluid_synth_program_change(synth, 1, turn % 2);
    fluid_synth_program_select(synth, 2, 1, 0, 1);
    fluid_synth_set_gain(synth, 0.3F);
    fluid_synth_set_gen(synth, 1, 8, -100);
    fluid_synth_set_chorus(synth, 1 + turn % 5, 1, 1, 5, turn % 2);
    fluid_synth_sysex(synth, "\x7E\x7F\x09\x01", 4, nullptr, nullptr, &value, turn % 20);
    fluid_synth_handle_midi_event(synth, event);
    turn % 30 == 0 ? void(fluid_synth_all_notes_off(synth, -1)) : void();
}

TEST_CASE_FIXTURE(Game, "a callback that sends its own events takes no lock either") {
    FluidMidiEvent* event = new_fluid_midi_event();
    fluid_midi_event_set_type(event, 0xD0);
    for (int turn = 0; turn < 200; ++turn) {
        playAsPlugIn(synth, event, turn);
        callback();
    }
    delete_fluid_midi_event(event);
    CHECK(beats == 200 * 256 * 1000 / 44100 / 37 + 1);
}

TEST_CASE_FIXTURE(Game,
                  "the callback does not wait for a thread that has the mutex, and catches up afterwards") {
    callback();
    whileHeld([&](std::latch& release) {
        for (int turn = 0; turn < 10; ++turn) {
            CHECK(callback() > 0);
        }
        CHECK(beats == 1);
        release.count_down();
    });
    callback();
    CHECK(beats == 2);
}

TEST_CASE("far ahead of real time, rendering waits for the mutex and gives the same samples") {
    const auto render = [](bool disturbed) {
        Game game;
        game.hear(2);
        Sound sound;
        game.whileHeld([&](std::latch& release) {
            const std::jthread releaser([&] {
                std::this_thread::sleep_for(disturbed ? 50ms : 0ms);
                release.count_down();
            });
            sound = disturbed ? game.hear(1) : Sound();
        });
        return disturbed ? sound.left : game.hear(1).left;
    };
    const std::vector<float> alone = render(false);
    CHECK((render(false) == alone));
    // A machine that stalls is not far ahead, so it gets another try.
    CHECK(waitUntil([&] { return render(true) == alone; }));
}

}  // namespace
}  // namespace tutti::test
