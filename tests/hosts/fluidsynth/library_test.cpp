// The stand-in for libfluidsynth, called directly and through SDL2_mixer.
#include <doctest/doctest.h>

#include <thread>

#include "hosts/fluidsynth/exports.h"
#include "tests/engine/api/reference.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

struct Files {
    TempFolder folder;
    std::string bank = folder.write("small.sf2", smallBank().bytes());
    std::string song = folder.write("song.mid", busySong().bytes());
};

/// Set up as pyfluidsynth does it: 256 channels, and a font that no channel has chosen yet.
struct Client : Files {
    Client() {
        for (const int level : {fluid::kError, fluid::kWarning}) {
            fluid_set_log_function(
                level, [](int, const char* message, void* to) { *static_cast<std::string*>(to) += message; },
                &log);
        }
        fluid_settings_setint(settings, "synth.midi-channels", 256);
        synth = new_fluid_synth(settings);
        font = fluid_synth_sfload(synth, bank.c_str(), 0);
    }
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;
    ~Client() {
        delete_fluid_settings(settings);  // the synthesizer must not need them any more
        delete_fluid_synth(synth);
        for (const int level : {fluid::kError, fluid::kWarning}) {
            fluid_set_log_function(level, fluid_default_log_function, nullptr);
        }
    }

    Sound hear(double seconds, double rate = 44100) const {
        const auto frames = static_cast<int>(seconds * rate);
        Sound sound{rate, std::vector<float>(frames), std::vector<float>(frames)};
        CHECK(fluid_synth_write_float(synth, frames, sound.left.data(), 0, 1, sound.right.data(), 0, 1) == 0);
        return sound;
    }

    /// The font, the bank and the program.
    std::array<int, 3> programOf(int channel) const {
        std::array<int, 3> found{-1, -1, -1};
        fluid_synth_get_program(synth, channel, &found[0], &found[1], &found[2]);
        return found;
    }

    double secondsUntilDone(FluidPlayer* player) const {
        int tenths = 0;
        for (; fluid_player_get_status(player) == fluid::kPlaying && tenths < 200; ++tenths) {
            hear(0.1);
        }
        return tenths / 10.0;
    }

    std::string log;
    FluidSettings* settings = new_fluid_settings();
    FluidSynth* synth = nullptr;
    int font = 0;
};

TEST_CASE_TEMPLATE("SDL2_mixer plays a song through it, sample for sample as Tutti renders it", Sample,
                   std::int16_t, float) {
    const Files files;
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

TEST_CASE_FIXTURE(Client, "program_select reaches all 256 channels, and fails for a missing preset") {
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

TEST_CASE_FIXTURE(Client, "only channel 9 plays drums, also after a reset") {
    for (const auto reset : {fluid_synth_program_reset, fluid_synth_system_reset}) {
        CHECK(reset(synth) == 0);
        CHECK(programOf(9) == std::array{font, 128, 0});
        CHECK(programOf(25) == std::array{font, 0, 0});
    }
}

TEST_CASE_FIXTURE(Client, "controllers, pressure, SysEx and the panic functions act") {
    const BankSpec pressed =
        oneZoneBank({}, {{.source = 13, .destination = banks::Gen::FineTune, .amount = 1200},
                         {.source = 10, .destination = banks::Gen::FineTune, .amount = -1200},
                         {.source = 13, .destination = banks::Gen::VibLfoToPitch}});
    fluid_synth_sfload(synth, folder.write("pressed.sf2", pressed.bytes()).c_str(), 1);
    fluid_synth_set_reverb_on(synth, 0);
    fluid_synth_noteon(synth, 17, 69, 100);
    CHECK(fluid_synth_channel_pressure(synth, 17, 128) == -1);
    CHECK(fluid_synth_channel_pressure(synth, 17, 64) == 0);
    CHECK(centsBetween(441, hear(0.3).pitch(0.1, 0.3)) == Near{600, 10});
    CHECK(fluid_synth_key_pressure(synth, 17, 69, 64) == 0);
    CHECK(centsBetween(441, hear(0.3).pitch(0.1, 0.3)) == Near{0, 10});
    for (const auto panic : {fluid_synth_all_notes_off, fluid_synth_all_sounds_off}) {
        fluid_synth_noteon(synth, 200, 60, 100);
        CHECK(panic(synth, -1) == 0);
        CHECK(hear(0.2).level(0.1, 0.2) == -200);
    }

    int value = 0;
    int handled = 0;
    fluid_synth_cc(synth, 3, 7, 11);
    for (const int dryRun : {1, 0}) {
        CHECK(fluid_synth_sysex(synth, "\x7E\x7F\x09\x01", 4, nullptr, nullptr, &handled, dryRun) == 0);
        CHECK(fluid_synth_get_cc(synth, 3, 7, &value) == 0);
        CHECK(value == (dryRun != 0 ? 11 : 100));
        CHECK(handled == 1);
    }
}

TEST_CASE_FIXTURE(Client, "write_s16 follows offsets and strides") {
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

TEST_CASE_FIXTURE(Client, "settings have FluidSynth's types, and reach a running synthesizer") {
    CHECK(fluid_settings_setint(settings, "synth.gain", 1) == -1);
    CHECK(fluid_settings_setnum(settings, "synth.gain", 11) == -1);
    CHECK(fluid_settings_setstr(settings, "synth.midi-bank-select", "zz") == -1);
    CHECK(fluid_settings_setint(settings, "synth.unheard-of", 1) == -1);
    CHECK(log.find("synth.unheard-of") != std::string::npos);
    CHECK(fluid_settings_setint(settings, "synth.lock-memory", 0) == 0);
    CHECK(fluid_settings_setstr(settings, "audio.driver", "alsa") == 0);
    CHECK(fluid_settings_setnum(settings, "synth.gain", 0.5) == 0);
    CHECK(fluid_synth_get_gain(synth) == 0.5);

    double number = 0;
    int whole = 0;
    char text[4];
    CHECK(fluid_settings_getnum(fluid_synth_get_settings(synth), "synth.sample-rate", &number) == 0);
    CHECK(number == 44100);
    CHECK(fluid_settings_getnum(settings, "synth.polyphony", &number) == -1);
    CHECK(fluid_settings_getint(settings, "synth.polyphony", &whole) == 0);
    CHECK(whole == 256);
    fluid_settings_copystr(settings, "synth.reverb.active", text, sizeof text);
    CHECK(std::string(text) == "yes");
    fluid_settings_copystr(settings, "audio.driver", text, sizeof text);
    CHECK(std::string(text) == "als");
    char* path = nullptr;
    REQUIRE(fluid_settings_dupstr(settings, "synth.default-soundfont", &path) == 0);
    CHECK(fluid_is_soundfont(path) == 1);
    std::free(path);

    fluid_synth_set_gain(synth, 20);
    CHECK(fluid_synth_get_gain(synth) == 10);
    CHECK(fluid_synth_set_polyphony(synth, 0) == -1);
    CHECK(fluid_synth_set_polyphony(synth, 5000) == 0);
    CHECK(fluid_synth_get_polyphony(synth) == 1024);
}

TEST_CASE_FIXTURE(Client, "the effects and the sample rate can be changed after loading") {
    CHECK(fluid_synth_reverb_on(synth, 1, 1) == -1);
    CHECK(fluid_synth_set_reverb(synth, 0.7, 0.3, 0.8, 0.6) == 0);
    CHECK(fluid_synth_set_chorus(synth, 5, 1.5, 2, 4, 0) == 0);
    CHECK(fluid_synth_set_chorus(synth, 5, 1.5, 2, -1, 0) == -1);
    fluid_synth_sfunload(synth, font, 1);
    font = fluid_synth_sfload(synth, bank.c_str(), 1);
    fluid_synth_set_sample_rate(synth, 48000);
    CHECK(programOf(0)[0] == font);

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

TEST_CASE_FIXTURE(Client, "fonts are listed from the top, with their presets") {
    CHECK(fluid_synth_sfload(synth, song.c_str(), 1) == -1);
    CHECK(log.starts_with(song));
    CHECK(fluid_synth_sfload(synth, bank.c_str(), 1) == 2);
    CHECK(fluid_sfont_get_id(fluid_synth_get_sfont(synth, 0)) == 2);
    FluidFont* first = fluid_synth_get_sfont_by_id(synth, font);
    CHECK(fluid_sfont_get_name(first) == bank);
    std::string list;
    fluid_sfont_iteration_next(first);
    fluid_sfont_iteration_start(first);
    while (FluidPreset* preset = fluid_sfont_iteration_next(first)) {
        list += std::to_string(1000 * fluid_preset_get_banknum(preset) + fluid_preset_get_num(preset)) +
                fluid_preset_get_name(preset);
    }
    CHECK(list == "0Low1High128000Kit");
    CHECK(std::string(fluid_preset_get_name(fluid_sfont_get_preset(first, 128, 0))) == "Kit");
    CHECK(fluid_sfont_get_preset(first, 128, 1) == nullptr);
    CHECK(fluid_synth_sfunload(synth, font, 1) == 0);
    CHECK(fluid_synth_sfunload(synth, font, 1) == -1);
    CHECK(fluid_synth_sfcount(synth) == 1);
    CHECK(fluid_is_midifile(song.c_str()) == 1);
    CHECK(fluid_is_midifile(bank.c_str()) == 0);
    CHECK(fluid_is_soundfont(song.c_str()) == 0);
}

TEST_CASE_FIXTURE(Client, "a program's own loader is asked before the file system") {
    static Bytes lump = BankSpec{.presets = {{.name = "From a game"}}}.bytes();
    FluidLoader* loader = new_fluid_defsfloader(settings);
    fluid_sfloader_set_callbacks(
        loader,
        [](const char* name) -> void* {
            return name[0] != '/' ? fmemopen(lump.data(), name == std::string("whole") ? lump.size() : 5, "r")
                                  : nullptr;
        },
        [](void* to, long long size, void* file) {
            return std::fread(to, size, 1, static_cast<FILE*>(file)) == 1 ? 0 : -1;
        },
        [](void* file, long long offset, int origin) {
            return std::fseek(static_cast<FILE*>(file), offset, origin);
        },
        [](void* file) -> long long { return std::ftell(static_cast<FILE*>(file)); },
        [](void* file) { return std::fclose(static_cast<FILE*>(file)); });
    fluid_synth_add_sfloader(synth, loader);
    REQUIRE(fluid_synth_sfload(synth, "whole", 1) == 2);
    CHECK(std::string(fluid_preset_get_name(fluid_sfont_get_preset(fluid_synth_get_sfont(synth, 0), 0, 0))) ==
          "From a game");
    CHECK(fluid_synth_sfload(synth, bank.c_str(), 1) == 3);
    CHECK(fluid_synth_sfload(synth, "cut", 1) == -1);
    CHECK(log.starts_with("cut: "));
}

TEST_CASE_FIXTURE(Client, "the player loops, stops, resumes, seeks and changes tempo") {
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

TEST_CASE_FIXTURE(Client, "a second player takes over, can be joined, and may outlive the synthesizer") {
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
    delete_fluid_synth(std::exchange(synth, nullptr));
    delete_fluid_player(players[1]);
}

TEST_CASE_FIXTURE(Client, "a note-off right after a second note-on ends the key") {
    fluid_synth_program_select(synth, 0, font, 0, 0);
    fluid_synth_noteon(synth, 0, 69, 127);
    CHECK(hear(0.1).level(0, 0.1) > -50);
    fluid_synth_noteon(synth, 0, 69, 127);
    fluid_synth_noteoff(synth, 0, 69);
    hear(3);
    CHECK(fluid_synth_get_active_voice_count(synth) == 0);
}

TEST_CASE_FIXTURE(Client, "sfload takes DLS and SFZ banks") {
    for (const std::string& path : writeOtherFormats(folder)) {
        CHECK(fluid_is_soundfont(path.c_str()) == 1);
        CHECK(fluid_synth_program_select(synth, 0, fluid_synth_sfload(synth, path.c_str(), 0), 0, 0) == 0);
        fluid_synth_noteon(synth, 0, 69, 127);
        CHECK(hear(0.4).pitch(0.1, 0.4) == Near{882, 0.1});
    }
}

}  // namespace
}  // namespace tutti::test
