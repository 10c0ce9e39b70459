// Settings, the log, and what tells of the library itself.
#include <fmt/ranges.h>

#include <map>
#include <sstream>

#include "tests/hosts/fluidsynth/compared/compared.h"

namespace tutti::test {
namespace {

using namespace fluid;

/// Takes over what the library has allocated.
std::string owned(char* text) {
    const std::string copy = shown(text);
    fluid_free(text);
    return copy;
}

std::string copied(FluidSettings* settings, const char* name, int size = 100) {
    std::vector<char> text(size);
    const int result = fluid_settings_copystr(settings, name, text.data(), size);
    return fmt::format("{} {}", result, text.data());
}

std::map<std::string, int> typesIn(FluidSettings* settings) {
    std::map<std::string, int> types;
    fluid_settings_foreach(settings, &types, [](void* to, const char* name, int type) {
        static_cast<std::map<std::string, int>*>(to)->emplace(name, type);
    });
    return types;
}

TEST_CASE_FIXTURE(Compared, "each setting has FluidSynth's type, range and default") {
    // Those of 2.3.1, without the ones that later releases have changed or dropped.
    constexpr const char* kNames =
        "audio.alsa.device audio.file.endian audio.file.format audio.file.name audio.file.type "
        "audio.jack.autoconnect audio.jack.id audio.jack.multi audio.jack.server audio.oss.device "
        "audio.period-size audio.periods "
        "audio.pulseaudio.adjust-latency audio.pulseaudio.device "
        "audio.pulseaudio.media-role audio.pulseaudio.server audio.realtime-prio audio.sample-format "
        "midi.alsa_seq.device midi.alsa_seq.id midi.autoconnect midi.jack.id "
        "midi.jack.server "
        "midi.oss.device midi.portname midi.realtime-prio player.reset-synth player.timing-source "
        "shell.prompt synth.audio-channels synth.audio-groups synth.chorus.active synth.chorus.nr "
        "synth.cpu-cores synth.dynamic-sample-loading synth.effects-channels synth.effects-groups synth.gain "
        "synth.ladspa.active synth.lock-memory synth.midi-bank-select synth.midi-channels "
        "synth.min-note-length synth.overflow.age synth.overflow.important synth.overflow.important-channels "
        "synth.overflow.percussion synth.overflow.released synth.overflow.sustained synth.overflow.volume "
        "synth.polyphony synth.reverb.active synth.threadsafe-api synth.verbose";
    const std::map<std::string, int> listed = typesIn(settings);
    std::istringstream names(kNames);
    for (std::string each; names >> each;) {
        const char* name = each.c_str();
        CAPTURE(each);
        SAME(fluid_settings_get_type(settings, name));
        CHECK(listed.at(name) == fluid_settings_get_type(settings, name));
        SAME(got<int>(fluid_settings_get_hints, settings, name));
        SAME(got<int>(fluid_settings_getint, settings, name));
        SAME(got<int>(fluid_settings_getint_default, settings, name));
        SAME(got<int, int>(fluid_settings_getint_range, settings, name));
        SAME(got<double>(fluid_settings_getnum, settings, name));
        SAME(got<double>(fluid_settings_getnum_default, settings, name));
        SAME(got<double, double>(fluid_settings_getnum_range, settings, name));
        SAME(got<const char*>(fluid_settings_getstr_default, settings, name));
        SAME(copied(settings, name));
    }
    for (const char* name :
         {"synth.reverb.damp", "synth.reverb.level", "synth.reverb.room-size", "synth.reverb.width",
          "synth.chorus.depth", "synth.chorus.level", "synth.chorus.speed"}) {
        CAPTURE(std::string(name));
        SAME(got<double, double>(fluid_settings_getnum_range, settings, name));
    }
    OWN(got<double, double>(fluid_settings_getnum_range, settings, "synth.sample-rate") == "0 8000 384000");
    SAME(copied(settings, "synth.default-soundfont").ends_with(".sf3") ||
         copied(settings, "synth.default-soundfont").ends_with(".sf2"));
    for (const char* name : {"synth", "synth.reverb", "synth.rev", "synth.gain.more", ""}) {
        SAME(fluid_settings_get_type(settings, name));
    }
}

TEST_CASE_FIXTURE(Compared, "a setting takes values of its type and in its range") {
    for (const char* name : {"synth.gain", "synth.polyphony", "synth.verbose", "audio.jack.id", "no.such"}) {
        CAPTURE(std::string(name));
        for (const int value : {-1, 0, 1, 2, 70000}) {
            SAME(fluid_settings_setint(settings, name, value));
            SAME(got<int>(fluid_settings_getint, settings, name));
            SAME(fluid_settings_setnum(settings, name, value + 0.5));
            SAME(got<double>(fluid_settings_getnum, settings, name));
        }
        SAME(fluid_settings_setstr(settings, name, "yes"));
        SAME(fluid_settings_str_equal(settings, name, "yes"));
        SAME(fluid_settings_str_equal(settings, name, "no"));
        SAME(copied(settings, name, 3));
        char* text = nullptr;
        SAME(fluid_settings_dupstr(settings, name, &text));
        SAME(owned(text));
    }
    SAME(fluid_settings_setstr(settings, "synth.midi-bank-select", "xg"));
    SAME(copied(settings, "synth.midi-bank-select"));
    OWN(fluid_settings_setstr(settings, "synth.midi-bank-select", "zz") == kFailed);
    SAME(fluid_settings_setstr(settings, "synth.midi-bank-select", "gm2"));
}

TEST_CASE_FIXTURE(Compared, "settings list their options") {
    for (const char* name : {"audio.file.format", "audio.file.endian", "midi.portname",
                             "player.timing-source", "synth.gain", "no.such"}) {
        CAPTURE(std::string(name));
        std::vector<std::string> options;
        fluid_settings_foreach_option(
            settings, name, &options, [](void* to, const char* of, const char* option) {
                static_cast<std::vector<std::string>*>(to)->push_back(fmt::format("{}={}", of, option));
            });
        SAME(options);
        SAME(fluid_settings_option_count(settings, name));
        SAME(owned(fluid_settings_option_concat(settings, name, nullptr)));
        SAME(owned(fluid_settings_option_concat(settings, name, "/")));
    }
    for (const auto& [name, option] : {std::pair{"audio.driver", "jack"},
                                       {"audio.driver", "alsa"},
                                       {"midi.driver", "alsa_seq"},
                                       {"audio.file.type", "flac"}}) {
        CHECK(owned(fluid_settings_option_concat(settings, name, " ")).find(option) != std::string::npos);
    }
    OWN(copied(settings, "audio.driver") == "0 alsa");
    SAME(copied(settings, "midi.driver"));
}

TEST_CASE_FIXTURE(Compared, "real-time settings reach a running synthesizer") {
    SAME(fluid_settings_is_realtime(settings, "synth.gain"));
    start();
    for (const char* name : {"synth.gain", "synth.polyphony", "synth.reverb.level", "synth.chorus.active",
                             "synth.sample-rate", "synth.midi-channels", "audio.driver", "no.such"}) {
        CAPTURE(std::string(name));
        SAME(fluid_settings_is_realtime(settings, name));
    }
    CHECK(fluid_synth_get_settings(synth) == settings);
    fluid_settings_setnum(settings, "synth.gain", 0.5);
    fluid_settings_setint(settings, "synth.polyphony", 100);
    fluid_settings_setnum(settings, "synth.reverb.room-size", 0.75);
    fluid_settings_setint(settings, "synth.chorus.nr", 7);
    SAME(fluid_synth_get_gain(synth));
    SAME(fluid_synth_get_polyphony(synth));
    SAME(fluid_synth_get_reverb_roomsize(synth));
    SAME(fluid_synth_get_chorus_nr(synth));
    fluid_synth_set_gain(synth, 0.25);
    SAME(got<double>(fluid_settings_getnum, settings, "synth.gain"));
}

TEST_CASE_FIXTURE(Compared, "the log reaches the function of its level") {
    SAME(fluid_log(kWarning, "%d is %s", 7, "seven"));
    SAME(fluid_log(kDebug, "unheard"));
    SAME(fluid_log(99, "unheard"));
    SAME(log());
    SAME(fluid_set_log_function(kInfo, nullptr, nullptr) == fluid_default_log_function);
    SAME(fluid_set_log_function(99, fluid_default_log_function, nullptr) == nullptr);
    if (fluid_log_config != nullptr) {
        fluid_log_config();
        CHECK((fluid_set_log_function(kInfo, fluid_default_log_function, nullptr) ==
               fluid_default_log_function));
    }
}

TEST_CASE_FIXTURE(Compared, "the version, and files told apart") {
    std::array<int, 3> version{};
    fluid_version(&version[0], &version[1], &version[2]);
    CHECK(fmt::format("{}", fmt::join(version, ".")) == fluid_version_str());
    OWN(version == std::array{2, 3, 1});
    for (const std::string& path :
         {bank, song, folder.write("text", "neither of them").string(), bank + "x"}) {
        SAME(fluid_is_soundfont(path.c_str()));
        SAME(fluid_is_midifile(path.c_str()));
    }
}

TEST_CASE_FIXTURE(Compared, "there is no LADSPA unit, and nothing can be done to none") {
    start();
    FluidLadspa* unit = fluid_synth_get_ladspa_fx(synth);
    char error[8] = "";
    SAME(unit);
    SAME(std::vector{fluid_ladspa_is_active(unit), fluid_ladspa_activate(unit), fluid_ladspa_deactivate(unit),
                     fluid_ladspa_reset(unit), fluid_ladspa_check(unit, error, sizeof error),
                     fluid_ladspa_host_port_exists(unit, "a"), fluid_ladspa_add_buffer(unit, "a"),
                     fluid_ladspa_buffer_exists(unit, "a"), fluid_ladspa_add_effect(unit, "a", "b", "c"),
                     fluid_ladspa_effect_can_mix(unit, "a"), fluid_ladspa_effect_set_mix(unit, "a", 1, 1),
                     fluid_ladspa_effect_port_exists(unit, "a", "b"),
                     fluid_ladspa_effect_set_control(unit, "a", "b", 1),
                     fluid_ladspa_effect_link(unit, "a", "b", "c")});
}

}  // namespace
}  // namespace tutti::test
