// What the commands do. The wording of their replies is compared with FluidSynth's in fluidsynth_test.cpp.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "tests/hosts/shell/shell_rig.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

using doctest::Contains;
using engine::Param;

constexpr double kSilence = -150;

TEST_CASE_FIXTURE(ShellRig, "notes, bends, controllers and gain are heard") {
    CHECK(run("noteon 0 69 127").empty());
    CHECK(pitch() == Near{441, 0.5});
    CHECK(run("voice_count") == "voice_count: 1\n");
    run("pitch_bend_range 0 12\npitch_bend 0 0");
    CHECK(pitch() == Near{220.5, 0.5});
    const double before = level();
    run("gain 0.1");
    CHECK(level() - before == Near{-6.02, 0.1});
    run("cc 0 64 127\nnoteoff 0 69");
    CHECK(level() - before == Near{-6.02, 0.1});
    run("reset");
    CHECK(level() < kSilence);
    CHECK(errors.empty());
}

TEST_CASE_FIXTURE(ShellRig, "a value out of range changes nothing, and is explained on the error stream") {
    CHECK(run("noteon 16 60 100\nnoteon 0 128 100\nnoteon 0 60 300").empty());
    CHECK(errors.c_str() == Contains("noteon: 300 is not within 0 to 127"));
    CHECK(level() < kSilence);
}

TEST_CASE_FIXTURE(ShellRig, "fonts are loaded, selected, reloaded and unloaded") {
    const auto bank = [&](int rootKey) {
        return folder.write("my bank.sf2", oneZoneBank({}, {}, {.rootKey = rootKey}).bytes()).string();
    };
    CHECK(run("load '" + bank(57) + "' 1 5") == "loaded SoundFont has ID 2\n");
    CHECK(run("inst 2") == "005-000 Preset\n");
    run("select 0 2 5 0\nnoteon 0 69 127");
    CHECK(pitch() == Near{882, 0.5});
    bank(81);
    run("cc 0 120 0\nreload 2\nnoteon 0 69 127");
    CHECK(pitch() == Near{220.5, 0.5});
    run("cc 0 120 0\nunload 2\nnoteon 0 69 127");
    CHECK(pitch() == Near{441, 0.5});

    CHECK(run("load /nowhere.sf2") == "failed to load the SoundFont\n");
    CHECK(errors.c_str() == Contains("/nowhere.sf2"));
    CHECK(run("load /dev/zero") == "load: /dev/zero is not an ordinary file\n");
    local = false;
    CHECK(run("load '" + bank(57) + "'").c_str() == Contains("own machine"));
    CHECK(run("source /dev/null").c_str() == Contains("own machine"));
}

TEST_CASE_FIXTURE(ShellRig, "a tuning reaches the channel that selects it") {
    run("tuning mine 1 2\ntune 1 2 69 5700\nsettuning 0 1 2\nnoteon 0 69 127");
    CHECK(pitch() == Near{220.5, 0.5});
    run("cc 0 120 0\nresettuning 0\nnoteon 0 69 127");
    CHECK(pitch() == Near{441, 0.5});
}

TEST_CASE_FIXTURE(ShellRig, "a Scala file tunes the channels at once, and a faulty one changes nothing") {
    std::ofstream(folder / "fifths.scl") << "Fifths\n1\n3/2\n";
    run(fmt::format("scala {}\nscala {}\nnoteon 0 61 127", (folder / "fifths.scl").string(),
                    (folder / "bank.sf2").string()));
    CHECK(pitch() == Near{441 * std::exp2(-9.0 / 12) * 1.5, 0.5});
    CHECK(run("tunings").c_str() == Contains("000-000 Fifths"));
}

TEST_CASE_FIXTURE(ShellRig, "interpolation is chosen for all channels or for one") {
    const auto noise = [&](const std::string& command) {
        run("reset\n" + command + "\nnoteon 0 70 127");
        return listen().strongestBesides(441 * std::exp2(1.0 / 12), 0.1, 0.3);
    };
    const double plain = noise("interp 0");
    CHECK(noise("interpc 1 7") == Near{plain, 1});
    CHECK(noise("interpc 0 7") < plain - 20);
    CHECK(noise("interp 4") < plain - 20);
}

TEST_CASE_FIXTURE(ShellRig, "router rules split the keyboard and transpose") {
    CHECK(run("router_clear\nrouter_begin note\nrouter_par1 0 59 1 12\nrouter_chan 0 0 0 3\nrouter_end")
              .empty());
    synth.route(kNow, {midi::Kind::NoteOn, 0, 72, 127});
    CHECK(level() < kSilence);
    synth.route(kNow, {midi::Kind::NoteOn, 0, 57, 127});
    CHECK(run("monitor voices").starts_with("chan 3 key 69 stage sustain level 1.000 position "));
    run("reset\nrouter_default");
    synth.route(kNow, {midi::Kind::NoteOn, 0, 81, 127});
    CHECK(pitch() == Near{882, 0.5});
}

TEST_CASE_FIXTURE(ShellRig, "basic channels make channels mono or deaf") {
    run("resetbasicchannels\nsetbasicchannels 0 mono_omnion 1\nnoteon 0 60 127\nnoteon 0 69 127\nnoteon 1 50 "
        "127");
    CHECK(pitch() == Near{441, 0.5});
    CHECK(run("voice_count") == "voice_count: 1\n");
}

TEST_CASE_FIXTURE(ShellRig, "the effects' commands and `set` change the same settings") {
    run("reverb on\nrev_preset 2\nrev_setwidth 0 7\ncho_set_nr 5.9\ncho_set_speed 2\nset synth.chorus.depth "
        "3");
    CHECK(run("get synth.reverb.active\nget synth.reverb.room-size\nget synth.reverb.width\n"
              "get synth.chorus.nr\nget synth.chorus.speed") == "1\n0.600\n7.000\n5\n2.000\n");
    CHECK(synth.get(Param::ChorusDepth) == 3);
    CHECK(run("set synth.sample-rate 48000\nget synth.sample-rate").ends_with("take effect.\n44100.000\n"));
    CHECK(run("set synth.overflow.age 5").empty());
    CHECK(errors.starts_with("tutti: warning: synth.overflow.age is ignored"));
}

TEST_CASE_FIXTURE(ShellRig, "the player pauses, seeks, changes tempo and skips") {
    run("player_start");
    CHECK(errors.c_str() == Contains("no song"));
    synth.transport().add(midi::Song::fromMemory(SongBuilder().note(69, 1).at(2).note(81, 1).bytes(), "a"));
    synth.transport().add(midi::Song::fromMemory(SongBuilder().note(57, 1).bytes(), "b"));
    CHECK(run("player_start") == "player current pos:0, end:132300, bpm:120\n\n");
    CHECK(pitch() == Near{441, 0.5});
    run("player_stop");
    CHECK(level() < kSilence);
    run("player_seek -999999\nplayer_tempo_int 2");
    CHECK(run("player_seek 88200") == "player current pos:88200, end:132300, bpm:240\n\n");
    run("player_cont");
    CHECK(pitch() == Near{882, 0.5});
    CHECK(run("player_tempo_bpm 90\nplayer_loop -1\nplayer_next") ==
          "player current pos:0, end:44100, bpm:90\n\n");
    CHECK(pitch() == Near{220.5, 0.5});
    CHECK(synth.transport().status().loops == -1);
}

TEST_CASE_FIXTURE(ShellRig, "monitor reads the level that is heard, and switches monitoring off again") {
    run("noteon 0 69 127");
    const double heard = level();
    const std::string reading = run("monitor");
    CHECK(reading.c_str() == Contains(" voices 1 "));
    CHECK(std::stod(reading.substr(reading.find("peak ") + 5)) == Near{heard + 3.01, 0.2});
    CHECK(std::stod(reading.substr(reading.find("rms ") + 4)) == Near{heard, 0.3});
    CHECK_FALSE(synth.monitor().isOn());
}

TEST_CASE_FIXTURE(ShellRig,
                  "no arguments, however odd, spoil the sound or leave a note that reset cannot end") {
    const std::array<std::string, 9> odd{"0", "1", "-1", "127", "1e300", "-2147483648", "nan", "''", "0.5"};
    synth.transport().add(midi::Song::fromMemory(SongBuilder().note(69, 1).bytes(), "song"));
    for (const shell::Command& command : shell.commands()) {
        if (command.name == "sleep" || command.name == "monitor" || command.name == "unload" ||
            command.topic == "profile") {
            continue;
        }
        for (std::size_t pattern = 0; pattern < 5 * odd.size(); ++pattern) {
            std::string line = command.name;
            for (std::size_t i = 0; i < pattern % 5; ++i) {
                line += ' ' + (i + 1 == pattern % 5 || pattern % 2 == 0 ? odd.at(pattern / 5) : "0");
            }
            run("router_begin note\n" + line + "\nrouter_end");
        }
        synth.route(kNow, {midi::Kind::NoteOn, 0, 69, 127});
        CAPTURE(command.name);
        CHECK(std::ranges::all_of(listen(0.02).left, [](float sample) { return std::isfinite(sample); }));
    }
    run("player_stop\nreset");
    listen();
    CHECK(run("voice_count") == "voice_count: 0\n");
}

TEST_CASE_FIXTURE(ShellRig, "commands, settings, their values and files are completed") {
    using Offers = std::vector<std::string>;
    CHECK(shell.complete("noteo") == Offers{"noteoff", "noteon"});
    CHECK(shell.complete("set synth.reverb.d") == Offers{"synth.reverb.damp"});
    CHECK(shell.complete("set synth.interpolation l") == Offers{"linear"});
    CHECK(shell.complete("load " + (folder / "b").string()) == Offers{(folder / "bank.sf2").string()});
    CHECK(run("help tune").c_str() == Contains("tune bank program key cents"));
}

TEST_CASE_FIXTURE(ShellRig, "noteoff ends a key that was struck twice") {
    run("noteon 0 69 127");
    CHECK(level() > -50);
    run("noteon 0 69 127\nnoteoff 0 69");
    CHECK(level() < kSilence);
}

TEST_CASE_FIXTURE(ShellRig, "selecting tunings leaves room for making them") {
    for (int number = 0; number < 300; ++number) {
        run(fmt::format("settuning 0 {} {}", number / 128, number % 128));
    }
    CHECK(run("tunings").c_str() == Contains("002-043 Unnamed"));
    CHECK(run("tune 2 43 69 8100\nnoteon 0 69 127").empty());
    CHECK(pitch() == Near{882, 0.5});
}

TEST_CASE_FIXTURE(ShellRig, "a song that has finished starts again from its first note, and none is late") {
    synth.transport().add(midi::Song::fromMemory(SongBuilder().note(69, 0.2).note(57, 0.01).bytes(), "a"));
    run("player_start");
    listen(2);
    REQUIRE(synth.transport().status().state == engine::Transport::State::Finished);
    run("player_start");
    CHECK(listen().pitch(0.05, 0.2) == Near{441, 1});
    CHECK(synth.link().lateCommands == 0);
}

TEST_CASE_FIXTURE(ShellRig, "load takes DLS and SFZ banks") {
    for (const std::string& bank : writeOtherFormats(folder)) {
        run("reset\nload " + bank + "\nnoteon 0 69 127");
        CHECK(pitch() == Near{882, 0.1});
        synth.unloadBank(synth.banks().back().id);  // or it would play in the next one's place
    }
}

}  // namespace
}  // namespace tutti::test
