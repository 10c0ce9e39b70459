// Audio and MIDI drivers, on a real JACK server.
#include <atomic>

#include "tests/hosts/fluidsynth/compared/compared.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

using namespace fluid;
using AudioDriver = std::unique_ptr<FluidAudioDriver, void (*)(FluidAudioDriver*)>;
using MidiDriver = std::unique_ptr<FluidMidiDriver, void (*)(FluidMidiDriver*)>;

struct ComparedOnJack : Compared {
    ComparedOnJack() {
        for (const std::string kind : {"audio", "midi"}) {
            fluid_settings_setstr(settings, (kind + ".driver").c_str(), "jack");
            fluid_settings_setstr(settings, (kind + ".jack.server").c_str(), JackServer::name().c_str());
            fluid_settings_setint(settings, (kind + ".realtime-prio").c_str(), 0);
        }
    }

    JackServer server;
    JackProbe probe;
};

TEST_CASE_FIXTURE(ComparedOnJack, "an audio driver plays a synthesizer at the server's rate") {
    fluid_settings_setstr(settings, "audio.jack.id", "piano");
    startDry();
    const AudioDriver driver(new_fluid_audio_driver(settings, synth), delete_fluid_audio_driver);
    REQUIRE(driver);
    probe.listenTo("piano:left");
    strike();
    const Sound sound = probe.play({}, 24000);
    WITHIN(0.2, sound.pitch(0.2, 0.5));
    WITHIN(kDecibels, sound.level(0.2, 0.5));
}

TEST_CASE_FIXTURE(ComparedOnJack, "an audio driver calls a program's function, with several outputs") {
    fluid_settings_setnum(settings, "synth.sample-rate", 48000);
    fluid_settings_setint(settings, "audio.jack.multi", 1);
    fluid_settings_setint(settings, "synth.audio-channels", 2);
    fluid_settings_setint(settings, "synth.audio-groups", 2);
    startDry();
    static std::atomic<int> dryBuffers;
    const auto mix = [](void* from, int frames, int effectCount, float** effects, int dryCount, float** dry) {
        dryBuffers = dryCount;
        return fluid_synth_process(static_cast<FluidSynth*>(from), frames, effectCount, effects, dryCount,
                                   dry);
    };
    const AudioDriver driver(new_fluid_audio_driver2(settings, mix, synth), delete_fluid_audio_driver);
    REQUIRE(driver);
    probe.listenTo("fluidsynth:l_01");
    fluid_synth_noteon(synth, 0, 60, 127);
    fluid_synth_noteon(synth, 1, 72, 60);
    const Sound sound = probe.play({}, 24000);
    WITHIN(0.2, sound.pitch(0.2, 0.5));
    WITHIN(kDecibels, sound.level(0.2, 0.5));
    SAME(dryBuffers.load());
}

TEST_CASE_FIXTURE(ComparedOnJack, "a MIDI driver hands a keyboard's events to a program") {
    MidiNotes notes;
    const MidiDriver driver(new_fluid_midi_driver(settings, MidiNotes::handler, &notes),
                            delete_fluid_midi_driver);
    REQUIRE(driver);
    probe.plug(false);
    probe.playInto("fluidsynth-midi:midi_00");
    probe.play({{0, {0x93, 60, 100}},
                {10, {0xB4, 7, 90}},
                {500, {0xE5, 1, 100}},
                {501, {0xC6, 9}},
                {900, {0xF0, 0x7D, 1, 2, 0xF7}},
                {901, {0xD7, 5}},
                {902, {0xA8, 5, 6}},
                {1000, {0x83, 60, 30}}},
               4800);
    std::vector<std::string> all;
    CHECK(waitUntil([&] {
        std::ranges::copy(notes.take(), std::back_inserter(all));
        return all.size() >= 8;
    }));
    SAME(all);
}

TEST_CASE_FIXTURE(ComparedOnJack,
                  "an audio and a MIDI driver share the first one's client, and end one by one") {
    fluid_settings_setnum(settings, "synth.sample-rate", 48000);
    startDry();
    probe.plug(false);
    for (const bool soundFirst : {true, false}) {
        AudioDriver sound(soundFirst ? new_fluid_audio_driver(settings, synth) : nullptr,
                          delete_fluid_audio_driver);
        MidiDriver midi(new_fluid_midi_driver(settings, fluid_synth_handle_midi_event, synth),
                        delete_fluid_midi_driver);
        soundFirst ? void() : sound.reset(new_fluid_audio_driver(settings, synth));
        const std::string client = soundFirst ? "fluidsynth" : "fluidsynth-midi";
        probe.playInto(client + ":midi_00");
        probe.listenTo(client + ":left");
        WITHIN(0.2, probe.play({{0, {0x90, 69, 100}}}, 24000).pitch(0.2, 0.5));
        midi.reset();
        strike(0, 57);
        WITHIN(0.2, probe.play({{0, {0x90, 81, 127}}}, 24000).pitch(0.2, 0.5));
        fluid_synth_all_sounds_off(synth, kAll);
    }
}

TEST_CASE_FIXTURE(Client, "a program that names no audio driver gets the first that works") {
    const JackServer server;
    JackProbe probe;
    fluid_settings_setstr(settings, "audio.jack.server", JackServer::name().c_str());
    startDry();
    const AudioDriver driver(new_fluid_audio_driver(settings, synth), delete_fluid_audio_driver);
    probe.listenTo("fluidsynth:left");
    strike();
    CHECK(probe.play({}, 24000).pitch(0.2, 0.5) == Near{441, 0.1});
}

TEST_CASE_FIXTURE(Compared, "only registered drivers open, and the one for files plays in real time") {
    startDry();
    std::array<const char*, 2> names{"nonsense", nullptr};
    SAME(fluid_audio_driver_register(names.data()));
    names[0] = "jack";
    SAME(fluid_audio_driver_register(names.data()));
    fluid_settings_setstr(settings, "audio.driver", "file");
    fluid_settings_setstr(settings, "audio.file.name", (folder / "live.wav").c_str());
    SAME(new_fluid_audio_driver(settings, synth));
    SAME(fluid_audio_driver_register(nullptr));

    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(player, folder.write("note.mid", SongBuilder().note(69, 2).bytes()).c_str());
    fluid_player_play(player);
    const auto began = std::chrono::steady_clock::now();
    AudioDriver driver(new_fluid_audio_driver(settings, synth), delete_fluid_audio_driver);
    REQUIRE(driver);
    CHECK(waitUntil([&] { return fluid_player_get_current_tick(player) > 22050; }));
    CHECK(std::chrono::steady_clock::now() - began > std::chrono::milliseconds(400));
    driver.reset();
    delete_fluid_player(player);
    const Sound sound = readSoundFile(folder / "live.wav").sound;
    WITHIN(0.2, sound.pitch(0.1, 0.4));
    WITHIN(kDecibels, sound.level(0.1, 0.4));
}

}  // namespace
}  // namespace tutti::test
