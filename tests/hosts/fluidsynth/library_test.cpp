// What the stand-in for libfluidsynth does that FluidSynth cannot be compared with.
#include <thread>
#include <utility>

#include "tests/hosts/fluidsynth/client.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

/// Set up as pyfluidsynth does it: 256 channels, and a font that no channel has chosen yet.
struct WideClient : Client {
    WideClient() {
        fluid_settings_setint(settings, "synth.midi-channels", 256);
        start(false);
    }
};

TEST_CASE_TEMPLATE("SDL2_mixer plays a song through it, sample for sample as Tutti renders it", Sample,
                   std::int16_t, float) {
    const Client files;
    // Too quiet for the limiter, which looks ahead only in a file.
    const SongBuilder song = busySong().atTick(0).sysex({0x7F, 0x7F, 4, 1, 0, 64});
    const Finished played = runProcess(
        {TUTTI_SDL_PLAYER, files.folder.write("quiet.mid", song.bytes()),
         std::is_same_v<Sample, float> ? "float" : "s16"},
        {.environment = {"LD_LIBRARY_PATH=" + std::filesystem::path(TUTTI_STAND_IN).parent_path().string(),
                         "SDL_SOUNDFONTS=" + files.bank,
                         "SDL_DISKAUDIOFILE=" + (files.folder / "unused.raw").string(),
                         "ASAN_OPTIONS=detect_leaks=0"}});
    CAPTURE(played.errors);
    REQUIRE(played.exitCode == 0);
    const auto isHeardWith = [&](const char* gain) {
        const auto expected = renderedFile<Sample>(song, {gain});
        return sameFor(samplesIn<Sample>(played.output), expected) == expected.size();
    };
    // Full volume in SDL2_mixer 2.6 and in 2.8.
    CHECK((isHeardWith("synth.gain=1.2") || isHeardWith("synth.gain=1")));
}

TEST_CASE_FIXTURE(WideClient, "program_select reaches all 256 channels, and fails for a missing preset") {
    CHECK(font == 1);
    CHECK(fluid_synth_count_midi_channels(synth) == 256);
    CHECK(fluid_synth_program_select(synth, 255, font, 0, 5) == -1);
    CHECK(fluid_synth_program_select(synth, 255, font + 1, 0, 1) == -1);
    CHECK(fluid_synth_program_select(synth, 256, font, 0, 1) == -1);
    CHECK(fluid_synth_program_select(synth, 255, font, 0, 1) == 0);
    CHECK(programOf(255) == std::array{font, 0, 1});
    fluid_synth_noteon(synth, 255, 69, 100);
    CHECK(hear(0.3).pitch(0.1, 0.3) == Near{882, 2});
    fluid_synth_pitch_bend(synth, 255, 0);
    CHECK(centsBetween(882, hear(0.6).pitch(0.4, 0.6)) == Near{-200, 5});
    fluid_synth_noteoff(synth, 255, 69);
    hear(0.2);
    CHECK(fluid_synth_get_active_voice_count(synth) == 0);
}

TEST_CASE_FIXTURE(WideClient, "only channel 9 plays drums, also after a reset") {
    for (const auto reset : {fluid_synth_program_reset, fluid_synth_system_reset}) {
        CHECK(reset(synth) == 0);
        CHECK(programOf(9) == std::array{font, 128, 0});
        CHECK(programOf(25) == std::array{font, 0, 0});
    }
}

TEST_CASE_FIXTURE(WideClient, "channel 25 has no drums after a song has looped, sought or reset") {
    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(
        player,
        folder.write("gm.mid", SongBuilder().sysex({0x7E, 0x7F, 9, 1}).note(60, 0.3).bytes()).c_str());
    fluid_player_set_loop(player, -1);
    fluid_player_play(player);
    for (const bool seeks : {false, true}) {
        seeks ? void(fluid_player_seek(player, 5000)) : void();
        hear(0.5);
        fluid_synth_program_change(synth, 25, 1);
        CHECK(programOf(25) == std::array{font, 0, 1});
        CHECK(programOf(9) == std::array{font, 128, 0});
    }
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(WideClient, "a song with a second port has its drums there too") {
    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(
        player,
        folder.write("ports.mid", SongBuilder().note(60, 1).newTrack().port(1).channel(9).note(60, 1).bytes())
            .c_str());
    fluid_player_play(player);
    hear(0.1);
    CHECK(programOf(25)[1] == 128);
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(WideClient, "write_s16 follows offsets and strides") {
    constexpr int kFrames = 3000;
    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(player, song.c_str());
    fluid_synth_program_reset(synth);
    fluid_player_play(player);
    std::vector<std::int16_t> spread(3 * kFrames, 77);
    CHECK(fluid_synth_write_s16(synth, kFrames, spread.data(), 2, 3, spread.data(), 0, 3) == 0);
    const auto file = renderedFile<std::int16_t>(busySong());
    std::vector<std::int16_t> expected;
    for (int frame = 0; frame < kFrames; ++frame) {
        expected.insert(expected.end(), {file[2 * frame + 1], 77, file[2 * frame]});
    }
    CHECK(sameFor(spread, expected) == expected.size());
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(Client, "what cannot be done fails, and the log says why") {
    fluid_settings_setnum(settings, "synth.overflow.age", 5);
    start();
    CHECK(fluid_settings_setint(settings, "synth.unheard-of", 1) == -1);
    CHECK(fluid_synth_set_custom_filter(synth, 1, 0) == -1);
    CHECK(fluid_synth_set_gen(synth, 0, static_cast<int>(banks::Gen::RootKey), 1) == -1);
    CHECK(fluid_synth_sfload(synth, song.c_str(), 1) == -1);
    CHECK(fluid_synth_set_polyphony(synth, 5000) == 0);
    CHECK(fluid_synth_get_polyphony(synth) == 1024);
    for (const std::string& cause : {std::string("synth.overflow.age"),
                                     {"synth.unheard-of"},
                                     {"second filter"},
                                     {"that generator"},
                                     song + ": ",
                                     {"polyphony"}}) {
        CHECK(log().c_str() == doctest::Contains(cause.c_str()));
    }
}

TEST_CASE_FIXTURE(Client, "asking for the default bank's path opens no bank") {
    if (std::getenv("TUTTI_ASKING") != nullptr) {  // the path is looked up once for each process
        char* path = nullptr;
        fluid_settings_dupstr(settings, "synth.default-soundfont", &path);
        MESSAGE((path + log() + "|"));
        fluid_free(path);
        return;
    }
    const std::string broken = folder.write("sounds/sf2/default-GM.sf2", "not a bank");
    const Finished asked =
        runProcess({std::filesystem::read_symlink("/proc/self/exe"), "--test-case=asking for*"},
                   {.environment = {"XDG_DATA_HOME=" + folder.path().string(), "TUTTI_ASKING=1"}});
    CHECK(asked.output.c_str() == doctest::Contains((broken + "|").c_str()));
}

TEST_CASE_FIXTURE(WideClient, "the effects and the sample rate can be changed after loading") {
    CHECK(fluid_synth_reverb_on(synth, 1, 1) == -1);
    CHECK(fluid_synth_set_reverb(synth, 0.7, 0.3, 0.8, 0.6) == 0);
    CHECK(fluid_synth_set_chorus(synth, 5, 1.5, 2, 4, 0) == 0);
    CHECK(fluid_synth_set_chorus(synth, 5, 1.5, 2, -1, 0) == -1);
    fluid_synth_sfunload(synth, font, 1);
    font = fluid_synth_sfload(synth, bank.c_str(), 1);
    fluid_synth_program_change(synth, 7, 1);
    fluid_synth_set_sample_rate(synth, 48000);
    CHECK(programOf(0)[0] == font);
    CHECK(programOf(7)[2] == 1);

    FluidPlayer* player = new_fluid_player(synth);
    fluid_player_add(player, song.c_str());
    fluid_player_play(player);
    const auto file = renderedFile<float>(
        busySong(), {"synth.sample-rate=48000", "synth.reverb.room-size=0.7", "synth.reverb.damp=0.3",
                     "synth.reverb.width=0.8", "synth.reverb.level=0.6", "synth.chorus.nr=5",
                     "synth.chorus.level=1.5", "synth.chorus.speed=2", "synth.chorus.depth=4"});
    CHECK(sameFor(hear(1, 48000).left, Sound::fromInterleaved(file, 48000).left) == 48000);
    fluid_synth_set_chorus_on(synth, 0);
    fluid_synth_set_reverb_on(synth, 0);
    CHECK(hear(0.3, 48000).level(0.2, 0.3) == -200);
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(WideClient, "the player loops, stops, resumes, seeks and changes tempo") {
    fluid_synth_set_reverb_on(synth, 0);
    fluid_synth_set_chorus_on(synth, 0);
    FluidPlayer* player = new_fluid_player(synth);
    CHECK(fluid_player_add(player, bank.c_str()) == -1);
    const Bytes bytes = busySong().bytes();
    CHECK(fluid_player_add_mem(player, bytes.data(), bytes.size()) == 0);
    CHECK(fluid_player_get_status(player) == fluid::kReady);
    CHECK(fluid_player_get_total_ticks(player) == 44100);
    fluid_player_set_loop(player, 3);
    fluid_player_play(player);
    CHECK(secondsUntilDone(player) == Near{3, 0.15});

    fluid_player_set_loop(player, 0);
    fluid_player_play(player);
    hear(0.5);
    fluid_player_stop(player);
    CHECK(fluid_player_get_status(player) == fluid::kDone);
    CHECK(fluid_player_get_current_tick(player) == Near{22050, 64});
    fluid_player_play(player);
    CHECK(secondsUntilDone(player) == Near{0.5, 0.15});

    CHECK(fluid_player_seek(player, 44101) == -1);
    CHECK(fluid_player_seek(player, 11025) == 0);
    CHECK(fluid_player_set_tempo(player, 3, 1) == -1);
    CHECK(fluid_player_set_tempo(player, fluid::kMicrosecondsPerBeat, 1e6) == 0);
    CHECK(fluid_player_get_bpm(player) == 60);
    fluid_player_play(player);
    CHECK(secondsUntilDone(player) == Near{1.5, 0.15});
    delete_fluid_player(player);
}

TEST_CASE_FIXTURE(Client, "a song's own loop is repeated only on request") {
    startDry();
    const Bytes bytes =
        SongBuilder().note(60, 0.1).at(0.8).text(6, "loopStart").note(60, 0.1).endAt(1).bytes();
    for (const double seconds : {2.0, 1.2}) {
        FluidPlayer* player = new_fluid_player(synth);
        fluid_player_add_mem(player, bytes.data(), bytes.size());
        fluid_player_set_loop(player, 2);
        fluid_player_play(player);
        CHECK(secondsUntilDone(player) == Near{seconds, 0.11});
        delete_fluid_player(player);
        fluid_settings_setint(settings, "player.loop-points", 1);
    }
}

TEST_CASE_FIXTURE(WideClient, "a second player takes over, can be joined, and may outlive the synthesizer") {
    FluidPlayer* players[] = {new_fluid_player(synth), new_fluid_player(synth)};
    for (FluidPlayer* player : players) {
        fluid_player_add(player, song.c_str());
        fluid_player_play(player);
    }
    CHECK(fluid_player_get_status(players[0]) == fluid::kDone);
    delete_fluid_player(players[0]);
    {
        const std::jthread soundCard([&] { secondsUntilDone(players[1]); });
        CHECK(fluid_player_join(players[1]) == 0);
        CHECK(fluid_player_get_current_tick(players[1]) == 44100);
    }
    delete_fluid_settings(std::exchange(settings, nullptr));
    delete_fluid_synth(std::exchange(synth, nullptr));
    delete_fluid_player(players[1]);
}

TEST_CASE_FIXTURE(WideClient, "a note-off right after a second note-on ends the key") {
    fluid_synth_program_select(synth, 0, font, 0, 0);
    fluid_synth_noteon(synth, 0, 69, 127);
    CHECK(hear(0.1).level(0, 0.1) > -50);
    fluid_synth_noteon(synth, 0, 69, 127);
    fluid_synth_noteoff(synth, 0, 69);
    hear(3);
    CHECK(fluid_synth_get_active_voice_count(synth) == 0);
}

TEST_CASE_FIXTURE(WideClient, "sfload takes DLS and SFZ banks") {
    for (const std::string& path : writeOtherFormats(folder)) {
        CHECK(fluid_is_soundfont(path.c_str()) == 1);
        CHECK(fluid_synth_program_select(synth, 0, fluid_synth_sfload(synth, path.c_str(), 0), 0, 0) == 0);
        fluid_synth_noteon(synth, 0, 69, 127);
        CHECK(hear(0.4).pitch(0.1, 0.4) == Near{882, 0.1});
    }
}

}  // namespace
}  // namespace tutti::test
