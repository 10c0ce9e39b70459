// The plug-in in Ardour, driven through its Lua interpreter and its exporter, which need no window and no
// JACK.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/hosts/plugin/banks.h"
#include "tests/hosts/plugin/lv2_host.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

/// How Ardour finds a plug-in.
struct Choice {
    const char* name;
    const char* type;
};

constexpr Choice kLv2{kStereoUri, "LV2"};
constexpr Choice kVst3{"Tutti", "VST3"};

/// VST3's file of a preset: a header, the component's state, and a list of the chunks.
std::string vst3Preset(const std::string& state) {
    const auto number = [](std::uint64_t value, int bytes) {
        return std::string(reinterpret_cast<char*>(&value), bytes);
    };
    constexpr int kHeader = 48;
    return "VST3" + number(1, 4) + "7E41C0D25B9A4F36A1D47C5854757431" + number(kHeader + state.size(), 8) +
           state + "List" + number(1, 4) + "Comp" + number(kHeader, 8) + number(state.size(), 8);
}

class Ardour : public TwoBanks {
public:
    /// Ardour's Lua cannot set a property or a state, so each bank is offered as a preset.
    Ardour() {
        std::string presets = "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n";
        for (const int shift : {0, 12}) {
            const auto bank = folder.write(fmt::format("shift{}.sf2", shift), ladderBank(shift).bytes());
            presets += fmt::format(
                R"(<urn:tutti:test:shift{0}> a <http://lv2plug.in/ns/ext/presets#Preset> ; lv2:appliesTo <{1}> ;
                <http://www.w3.org/2000/01/rdf-schema#label> "shift{0}" ;
                <http://lv2plug.in/ns/ext/state#state> [ <urn:tutti:lv2:bank> <file://{2}> ] .
                )",
                shift, kStereoUri, bank.string());
            folder.write(fmt::format(".vst3/presets/The Tutti authors/Tutti/shift{}.vstpreset", shift),
                         vst3Preset("version=2 file=" + bank.string()));
        }
        folder.write("lv2/presets.lv2/manifest.ttl", presets);
        create_directory_symlink(TUTTI_LV2_BUNDLE, folder / "lv2/tutti.lv2");

        copy(TUTTI_VST3_BUNDLE, folder / ".vst3/Tutti.vst3", std::filesystem::copy_options::recursive);
        // Ardour trusts a scan only if it is newer than the module by a second.
        for (const auto& file : std::filesystem::recursive_directory_iterator(folder / ".vst3/Tutti.vst3")) {
            last_write_time(file, last_write_time(file) - std::chrono::minutes(1));
        }
        ProcessOptions scanning = options();
        scanning.environment.emplace_back("LD_LIBRARY_PATH=/usr/lib/ardour7");
        const Finished scan =
            runProcess({"/usr/lib/ardour7/ardour-vst3-scanner", "-f", folder / ".vst3/Tutti.vst3"}, scanning);
        REQUIRE_MESSAGE(scan.exitCode == 0, scan.output, scan.errors);
    }

    /// Runs `script` on a new session, whose one track has the instrument `plugin`. Returns what it prints.
    std::string inSession(const Choice& choice, const std::string& script) const {
        remove_all(folder / "project");
        const auto file = folder.write(
            "script.lua", fmt::format(R"lua(
            AudioEngine:set_backend("None (Dummy)", "", "")
            create_session("{}", "project", 48000)
            local function ports(kind, count) return ARDOUR.ChanCount(ARDOUR.DataType(kind), count) end
            local info = ARDOUR.LuaAPI.new_plugin_info("{}", ARDOUR.PluginType.{})
            local tracks = Session:new_midi_track(ports("midi", 1), ports("audio", 2), true, info, nil, nil, 1, "Keys",
                                                  ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
            local plugin = tracks:front():the_instrument():to_insert():plugin(0)
            {}
            Session:save_state("", false, false, false, false, false)
            print("saved")
            io.stdout:flush()
            plugin, tracks, info = nil, nil, nil
            collectgarbage()
            close_session()
            )lua",
                                      (folder / "project").string(), choice.name, choice.type, script));
        const Finished run = runProcess({"ardour7-lua", file}, options());
        REQUIRE_MESSAGE(mentions(run.output, "saved"), run.output, run.errors);
        return run.output;
    }

    /// Puts a song at the start of the track, and ends the session after that many beats of half a second.
    /// Ardour's Lua cannot import either.
    void place(const SongBuilder& song, int beats) const {
        constexpr std::int64_t kTicksPerBeat = 1920;
        constexpr std::int64_t kClocksPerBeat = 282240000 / 2;
        folder.write("project/interchange/project/midifiles/song.mid", song.bytes());
        std::string project = readFile(folder / "project/project.ardour");
        const auto addTo = [&](const std::string& element, const std::string& child) {
            const std::size_t start =
                std::min(project.find("<" + element + " "),
                         std::min(project.find("<" + element + ">"), project.find("<" + element + "/>")));
            const std::size_t end = project.find('>', start);
            if (project.at(end - 1) == '/') {
                project.replace(end - 1, 2, ">" + child + "</" + element + ">");
            } else {
                project.insert(end + 1, child);
            }
        };
        addTo("Sources", R"(<Source id="70001" type="midi" name="song.mid" origin="" flags="Writable"/>)");
        addTo(
            "Playlist",
            fmt::format(
                R"(<Region id="70002" type="midi" name="song" source-0="70001" master-source-0="70001" start="b0" length="b{}@b0"/>)",
                beats * kTicksPerBeat));
        addTo(
            "Locations",
            fmt::format(
                R"(<Location id="70003" name="session" flags="IsSessionRange" locked="0" start="a0" end="a{}"/>)",
                beats * kClocksPerBeat));
        folder.write("project/project.ardour", project);
    }

    Sound exported(const char* project = "project") const {
        const auto file = folder / "export.wav";
        remove(file);
        // Its exit code says nothing: it can abort as it ends, whatever the instrument.
        const Finished run = runProcess(
            {"ardour7-export", "-b", "float", "-s", "48000", "-o", file, folder / project, "project"},
            options());
        REQUIRE_MESSAGE(exists(file), run.output, run.errors);
        return readSoundFile(file).sound;
    }

private:
    ProcessOptions options() const {
        const std::string home = folder.path();
        return {.environment = {"HOME=" + home, "XDG_CONFIG_HOME=" + home, "XDG_CACHE_HOME=" + home,
                                "LV2_PATH=" + home + "/lv2:/usr/lib/lv2"}};
    }
};

TEST_CASE_FIXTURE(
    Ardour, "Ardour plays, saves, reopens and exports the LV2 and the VST3, with the same sound every time") {
    SongBuilder song = SongBuilder().division(960).note(69, 0.4);
    // It has no program change, since Ardour 7.3 passes none on to a VST3.
    song.at(0.46).bend(16383).at(0.5).note(69, 0.4);
    song.at(1).controller(91, 127).controller(93, 127);  // the effects, which sweep with time
    for (int step = 0; step < 12; ++step) {
        song.at(1.01 + 0.1 * step).note(50 + 2 * step, 0.3);
    }
    std::vector<Sound> exports;
    for (const Choice& choice : {kLv2, kVst3}) {
        CAPTURE(std::string(choice.type));
        // It changes presets while it runs, moves a control, and then plays a note and reads its meter.
        const std::string printed = inSession(choice, R"(
            for turn = 1, 200 do
                assert(plugin:load_preset(plugin:preset_by_label(turn % 2 == 0 and "shift12" or "shift0")))
                ARDOUR.LuaAPI.usleep(3000)
            end
            local insert = tracks:front():the_instrument()
            for index = 0, plugin:parameter_count() - 1 do
                local port, known = plugin:nth_parameter(index, false)
                if plugin:parameter_label(port) == "Reverb level" then
                    assert(ARDOUR.LuaAPI.set_processor_param(insert, index, 0.5))
                    print("moved")
                end
            end
            local note = C.ByteVector()
            note:add({0x90, 69, 127})
            tracks:front():write_immediate_event(Evoral.EventType.MIDI_EVENT, 3, note:to_array())
            for turn = 1, 1000 do
                if tracks:front():peak_meter():meter_level(1, ARDOUR.MeterType.MeterPeak) > -40 then print("heard") break end
                ARDOUR.LuaAPI.usleep(10000)
            end
            insert = nil)");
        CHECK_MESSAGE(mentions(printed, "moved"), printed);
        CHECK_MESSAGE(mentions(printed, "heard"), printed);
        place(song, 6);
        const Sound& first = exports.emplace_back(exported());
        CHECK(semitonesOf(first) == semitones(12));
        CHECK(centsBetween(441, first.pitch(0.55, 0.8)) / 100 == semitones(12 + 2));
        CHECK(first.level(2.5, 2.7) > -80);
        for (int take = 0; take < 3; ++take) {
            CHECK(largestDifference(exported(), first) == 0);
        }
    }
    CHECK(largestDifference(exports[0], exports[1]) == 0);
}

TEST_CASE_FIXTURE(Ardour, "The VST3 finds a bank that has moved with Ardour's project") {
    folder.write(".vst3/presets/The Tutti authors/Tutti/own.vstpreset",
                 vst3Preset("version=2 file=" + (folder / "project/banks/own.sf2").string()));
    inSession(kVst3, R"(assert(plugin:load_preset(plugin:preset_by_label("own"))))");
    folder.write("project/banks/own.sf2", ladderBank(3).bytes());
    place(SongBuilder().division(960).note(69, 0.4), 1);
    std::filesystem::rename(folder / "project", folder / "moved");
    CHECK(semitonesOf(exported("moved")) == semitones(3));
}

TEST_CASE("Qtractor's scanner accepts the CLAP") {
    const Finished scan = runProcess({"sh", "-c", "exec /usr/lib/*/qtractor/qtractor_plugin_scan"}, {},
                                     "CLAP:" TUTTI_CLAP "\n");
    INFO(scan.output, scan.errors);
    // The inputs and outputs of its main sound, of MIDI and of controls, and that it has a window and a
    // state.
    CHECK(mentions(scan.output, "CLAP|Tutti|0:2|1:0|13:0|GUI,EXT"));
    CHECK(mentions(scan.output, "CLAP|Tutti Multi|0:2|1:0|13:0|GUI,EXT"));
}

TEST_CASE_FIXTURE(Ardour, "Ardour knows the author, and sees sixteen stereo pairs in Tutti Multi") {
    const std::string printed = inSession({kMultiUri, "LV2"}, R"(
        print("by " .. plugin:maker())
        for port = 0, 31 do
            local about = plugin:describe_io_port(ARDOUR.DataType("audio"), false, port)
            print(port .. " is side " .. about.group_channel .. " of " .. about.group_name .. ".")
        end)");
    INFO(printed);
    CHECK(mentions(printed, "by The Tutti authors"));
    for (int port = 0; port < 32; ++port) {
        CHECK(mentions(printed, fmt::format("\n{} is side {} of Channel {}.", port, port % 2, port / 2 + 1)));
    }
}

}  // namespace
}  // namespace tutti::test
