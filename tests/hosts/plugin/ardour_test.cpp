// The plug-in in Ardour, driven through its Lua interpreter and its exporter, which need no window and no
// JACK.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/hosts/plugin/banks.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

class Ardour : public TwoBanks {
public:
    /// Ardour's Lua cannot set a property, so each bank is offered as a preset.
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
        }
        folder.write("lv2/presets.lv2/manifest.ttl", presets);
        create_directory_symlink(TUTTI_LV2_BUNDLE, folder / "lv2/tutti.lv2");
    }

    /// Runs `script` on a new session, whose one track has the instrument `plugin`. Returns what it prints.
    std::string inSession(const char* uri, const std::string& script) const {
        const auto file = folder.write("script.lua", fmt::format(R"lua(
            AudioEngine:set_backend("None (Dummy)", "", "")
            create_session("{}", "project", 48000)
            local function ports(kind, count) return ARDOUR.ChanCount(ARDOUR.DataType(kind), count) end
            local info = ARDOUR.LuaAPI.new_plugin_info("{}", ARDOUR.PluginType.LV2)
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
                                                                 (folder / "project").string(), uri, script));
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

    Sound exported() const {
        const auto file = folder / "export.wav";
        remove(file);
        // Its exit code says nothing: it can abort as it ends, whatever the instrument.
        const Finished run = runProcess(
            {"ardour7-export", "-b", "float", "-s", "48000", "-o", file, folder / "project", "project"},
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
    Ardour, "Ardour changes presets while it runs, saves the last, and exports the same sound every time") {
    inSession(kStereoUri, R"(
        for turn = 1, 200 do
            assert(plugin:load_preset(plugin:preset_by_label(turn % 2 == 0 and "shift12" or "shift0")))
            ARDOUR.LuaAPI.usleep(3000)
        end)");
    SongBuilder song = SongBuilder().division(960).note(69, 0.4);
    song.at(0.5).controller(91, 127).controller(93, 127);  // the effects, which sweep with time
    for (int step = 0; step < 12; ++step) {
        song.at(0.5 + 0.1 * step).note(50 + 2 * step, 0.3);
    }
    place(song, 6);

    const Sound first = exported();
    CHECK(semitonesOf(first) == semitones(12));
    CHECK(first.level(2, 2.2) > -80);
    for (int take = 0; take < 5; ++take) {
        CHECK(largestDifference(exported(), first) == 0);
    }
}

TEST_CASE_FIXTURE(Ardour, "Ardour knows the author, and sees sixteen stereo pairs in Tutti Multi") {
    const std::string printed = inSession(kMultiUri, R"(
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
