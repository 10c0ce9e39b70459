// The sequencer and its events.
#include "tests/hosts/fluidsynth/compared/compared.h"
#include "tests/support/onsets.h"
#include "tests/support/process.h"

#include <utility>

namespace tutti::test {
namespace {

using namespace fluid;

struct ComparedSequencer : Compared {
    ComparedSequencer() { startDry(); }
    ComparedSequencer(const ComparedSequencer&) = delete;
    ComparedSequencer& operator=(const ComparedSequencer&) = delete;
    ~ComparedSequencer() {
        delete_fluid_sequencer(sequencer);
        delete_fluid_event(event);
    }

    /// One that writes the story.
    short addListener(const char* name) {
        return fluid_sequencer_register_client(
            sequencer, name,
            [](unsigned tick, FluidEvent* given, FluidSequencer*, void* to) {
                static_cast<std::vector<std::string>*>(to)->push_back(
                    fmt::format("{}: type {} from {} to {}", tick, fluid_event_get_type(given),
                                fluid_event_get_source(given), fluid_event_get_dest(given)));
            },
            &story);
    }
    int sendAt(unsigned tick) const { return fluid_sequencer_send_at(sequencer, event, tick, 1); }

    FluidSequencer* sequencer = new_fluid_sequencer2(0);
    FluidEvent* event = new_fluid_event();
    std::vector<std::string> story;
};

TEST_CASE_FIXTURE(ComparedSequencer, "each kind of event has its type and its fields") {
    const auto fields = [&](auto... getters) {
        return fmt::format("{}", std::vector{shown(fluid_event_get_type(event)), shown(getters(event))...});
    };
    const auto channel = fluid_event_get_channel;
    SAME(fields(fluid_event_get_source, fluid_event_get_dest));
    fluid_event_set_source(event, 3);
    fluid_event_set_dest(event, 4);
    fluid_event_timer(event, event);
    SAME(fields(fluid_event_get_source, fluid_event_get_dest, fluid_event_get_data));
    fluid_event_note(event, 1, 60, 100, 250);
    SAME(fields(channel, fluid_event_get_key, fluid_event_get_velocity, fluid_event_get_duration));
    for (const short velocity : {short{90}, short{0}}) {
        fluid_event_noteon(event, 2, 61, velocity);
        SAME(fields(channel, fluid_event_get_key, fluid_event_get_velocity));
    }
    fluid_event_noteoff(event, 3, 62);
    SAME(fields(channel, fluid_event_get_key));
    for (const auto make : {fluid_event_all_sounds_off, fluid_event_all_notes_off}) {
        make(event, 4);
        SAME(fields(channel));
    }
    fluid_event_bank_select(event, 5, 300);
    SAME(fields(channel, fluid_event_get_bank));
    fluid_event_program_select(event, 6, 2, 8, 40);
    SAME(fields(channel, fluid_event_get_sfont_id, fluid_event_get_bank, fluid_event_get_program));
    for (const int value : {-5, 77, 20000}) {
        for (const auto make :
             {fluid_event_program_change, fluid_event_pitch_wheelsens, fluid_event_modulation,
              fluid_event_sustain, fluid_event_pan, fluid_event_volume, fluid_event_reverb_send,
              fluid_event_chorus_send, fluid_event_channel_pressure}) {
            make(event, 7, value);
            SAME(fields(channel, fluid_event_get_value));
        }
        fluid_event_pitch_bend(event, 8, value);
        SAME(fields(channel, fluid_event_get_pitch));
        fluid_event_control_change(event, 9, 11, value);
        SAME(fields(channel, fluid_event_get_control, fluid_event_get_value));
        fluid_event_key_pressure(event, 10, static_cast<short>(value), value);
        SAME(fields(channel, fluid_event_get_key, fluid_event_get_value));
    }
    for (const auto make : {fluid_event_system_reset, fluid_event_unregistering}) {
        make(event);
        SAME(fields());
    }
    fluid_event_scale(event, 480.5);
    SAME(fields(fluid_event_get_scale));
    for (const int status : {0x81, 0x92, 0xA3, 0xB4, 0xC5, 0xD6, 0xE7, 0xFF, 0xF0}) {
        SAME(fluid_event_from_midi_event(event, midiEvent(status, status % 100, 30).get()));
        SAME(fields(channel, fluid_event_get_key, fluid_event_get_value, fluid_event_get_pitch));
    }
}

TEST_CASE_FIXTURE(ComparedSequencer, "clients are listed, and get their events in order") {
    const short first = addListener("first");
    const short second = addListener("second");
    const short mute = fluid_sequencer_register_client(sequencer, "mute", nullptr, nullptr);
    const auto clients = [&] {
        std::vector<std::string> all{shown(fluid_sequencer_count_clients(sequencer))};
        for (int place = 0; place < 4; ++place) {
            const short id = fluid_sequencer_get_client_id(sequencer, place);
            all.push_back(fmt::format("{} {} {}", id, shown(fluid_sequencer_get_client_name(sequencer, id)),
                                      fluid_sequencer_client_is_dest(sequencer, id)));
        }
        return all;
    };
    SAME(clients());
    SAME(fluid_sequencer_get_use_system_timer(sequencer));
    fluid_event_set_source(event, mute);
    fluid_event_set_dest(event, first);
    fluid_event_noteon(event, 0, 60, 100);
    SAME(sendAt(20));
    fluid_event_noteoff(event, 0, 60);
    sendAt(20);
    fluid_event_noteon(event, 0, 60, 100);
    sendAt(21);
    fluid_event_program_change(event, 0, 1);
    sendAt(21);
    fluid_event_bank_select(event, 0, 1);
    sendAt(21);
    fluid_event_system_reset(event);
    sendAt(21);
    fluid_event_timer(event, nullptr);
    sendAt(10);
    fluid_sequencer_send_now(sequencer, event);
    for (const unsigned milliseconds : {9, 10, 25}) {
        fluid_sequencer_process(sequencer, milliseconds);
        SAME(fluid_sequencer_get_tick(sequencer));
        SAME(story);
    }

    for (const short destination : {first, second}) {
        fluid_event_set_dest(event, destination);
        fluid_event_timer(event, nullptr);
        SAME(fluid_sequencer_send_at(sequencer, event, 5 * destination, 0));
        fluid_event_pan(event, 0, 1);
        sendAt(40 + destination);
    }
    fluid_sequencer_remove_events(sequencer, -1, first, kPan);
    fluid_sequencer_remove_events(sequencer, second, -1, -1);
    fluid_sequencer_process(sequencer, 100);
    SAME(story);

    SAME(fluid_sequencer_get_time_scale(sequencer));
    fluid_sequencer_set_time_scale(sequencer, 100);
    fluid_sequencer_set_time_scale(sequencer, 0);
    SAME(fluid_sequencer_get_time_scale(sequencer));
    fluid_sequencer_process(sequencer, 1100);
    SAME(fluid_sequencer_get_tick(sequencer));
    story.clear();
    fluid_sequencer_unregister_client(sequencer, first);
    SAME(clients());
    delete_fluid_sequencer(std::exchange(sequencer, nullptr));
    SAME(story);
}

TEST_CASE_FIXTURE(ComparedSequencer, "a synthesizer keeps the sequencer's time, and obeys its events") {
    fluid_event_set_dest(event, fluid_sequencer_register_fluidsynth(sequencer, synth));
    SAME(fluid_sequencer_get_client_name(sequencer, fluid_event_get_dest(event)));
    unsigned tick = 0;
    const auto then = [&](auto make, auto... arguments) {
        make(event, arguments...);
        sendAt(tick + 20);
        tick += 300;
        const Sound sound = hear(0.3);
        const double heard = std::max(sound.level(0.1, 0.3), -100.0);
        CAPTURE(tick);
        WITHIN(kDecibels, heard);
        WITHIN(5, heard > -100 ? centsBetween(441, sound.pitch(0.1, 0.3)) : 0);
        WITHIN(2, fluid_sequencer_get_tick(sequencer));
    };
    then(fluid_event_program_change, 1, 1);
    then(fluid_event_note, 1, short{57}, short{100}, 850U);
    then(fluid_event_volume, 1, 70);
    then(fluid_event_pan, 1, 20);
    then(fluid_event_program_select, 1, 1U, short{0}, short{0});
    then(fluid_event_noteon, 1, short{60}, short{90});
    then(fluid_event_pitch_wheelsens, 1, 12);
    then(fluid_event_pitch_bend, 1, 4096);
    then(fluid_event_control_change, 1, short{11}, 80);
    then(fluid_event_sustain, 1, 127);
    then(fluid_event_noteoff, 1, short{60});
    then(fluid_event_all_sounds_off, 1);
    then(fluid_event_modulation, 2, 11);
    then(fluid_event_reverb_send, 2, 12);
    then(fluid_event_chorus_send, 2, 13);
    then(fluid_event_bank_select, 2, short{5});
    SAME(programOf(2));
    for (const int number : {1, 91, 93}) {
        SAME(got<int>(fluid_synth_get_cc, synth, 2, number));
    }
    SAME(fluid_sequencer_add_midi_event_to_buffer(sequencer, midiEvent(0x93, 72, 100).get()));
    then(fluid_event_all_notes_off, 3);
    // Both pressures bend its pitch.
    load(oneZoneBank({}, {{.source = 13, .destination = banks::Gen::FineTune, .amount = 1200},
                          {.source = 10, .destination = banks::Gen::FineTune, .amount = -600},
                          {.source = 13, .destination = banks::Gen::VibLfoToPitch}}));
    then(fluid_event_noteon, 4, short{69}, short{100});
    then(fluid_event_channel_pressure, 4, 40);
    then(fluid_event_key_pressure, 4, short{69}, 30);
    then(fluid_event_system_reset);
    SAME(got<int>(fluid_synth_get_cc, synth, 1, 7));
    fluid_event_scale(event, 2000);
    sendAt(tick + 100);
    hear(1);
    WITHIN(6, fluid_sequencer_get_tick(sequencer));
}

TEST_CASE_FIXTURE(ComparedSequencer,
                  "a client schedules each beat from the one before, and all are on their frames") {
    static constexpr unsigned kBeat = 4801;
    unsigned nextBeat = 333;
    fluid_sequencer_set_time_scale(sequencer, 44100);
    const short player = fluid_sequencer_register_fluidsynth(sequencer, synth);
    const short drummer = fluid_sequencer_register_client(
        sequencer, "drummer",
        [](unsigned, FluidEvent* given, FluidSequencer* from, void* next) {
            if (fluid_event_get_type(given) != kTimer) {
                return;
            }
            const unsigned now =
                std::exchange(*static_cast<unsigned*>(next), *static_cast<unsigned*>(next) + kBeat);
            fluid_sequencer_send_at(from, given, now + kBeat, 1);
            fluid_event_set_dest(given, fluid_event_get_source(given));
            fluid_event_note(given, 0, 69, 100, 1000);
            fluid_sequencer_send_at(from, given, now, 1);
        },
        &nextBeat);
    fluid_event_set_source(event, player);
    fluid_event_set_dest(event, drummer);
    fluid_event_timer(event, nullptr);
    sendAt(nextBeat);
    const std::vector<Frame> onsets = onsetsOf(hear(1).left);
    SAME(onsets.size());
    for (std::size_t beat = 0; beat < onsets.size(); ++beat) {
        WITHIN(5 * kBlockFrames, onsets[beat]);
        OWN(onsets[beat] == static_cast<Frame>(333 + beat * kBeat + 1));  // the sine begins with 0
    }
}

TEST_CASE_FIXTURE(ComparedSequencer, "a sequencer on the system's timer runs by itself") {
    delete_fluid_sequencer(std::exchange(sequencer, new_fluid_sequencer()));
    SAME(fluid_sequencer_get_use_system_timer(sequencer));
    fluid_event_set_dest(event, fluid_sequencer_register_fluidsynth(sequencer, synth));
    fluid_event_volume(event, 0, 33);
    sendAt(30);
    CHECK(waitUntil([&] {
        onPeer() ? fluid_sequencer_process(sequencer, 0) : void();  // whose timer has no thread
        return got<int>(fluid_synth_get_cc, synth, 0, 7) == "0 33";
    }));
    CHECK(fluid_sequencer_get_tick(sequencer) >= 30);
}

}  // namespace
}  // namespace tutti::test
