// The window in programs of their own: `tutti live --window`, and jalv.
#include "hosts/cli/window/setup.h"
#include "tests/hosts/plugin/window/desktop.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

class Windowed : public Desktop {
public:
    Windowed() { folder.write("share/sounds/sf2/default-GM.sf2", ladderBank(-5).bytes()); }

    ProcessOptions options() const {
        ProcessOptions result{.environment = JackServer::environment(), .pipedInput = true};
        result.environment.insert(
            result.environment.end(),
            {"XDG_CONFIG_HOME=" + folder.path().string(), "XDG_DATA_HOME=" + (folder / "share").string(),
             "PULSE_SERVER=unix:" + (folder / "none").string(), "ALSA_CONFIG_PATH=/dev/null"});
        return result;
    }

    void start(const Words& arguments) {
        Words words{TUTTI_PROGRAM, "live", "--window"};
        words.insert(words.end(), arguments.begin(), arguments.end());
        program.emplace(words, options());
        REQUIRE_MESSAGE(comesToShow(window::kCard, {20, 200}), program->errors());
    }

    /// As a window manager does it.
    void closeWindow() {
        const xcb_window_t shown = childrenOf(server.root()).at(0);
        server.send(shown, shown, "WM_PROTOCOLS", {server.atom("WM_DELETE_WINDOW")});
        server.sync();
        REQUIRE_MESSAGE(program->wait() == 0, program->errors());
        REQUIRE(comesToShow(0, {20, 200}));
    }

    /// Asks the shell until its answer has that in it.
    bool comesToAnswer(const std::string& command, std::string_view part) {
        const std::size_t from = program->output().size();
        return comesTo(
            [&] { return program->write(command + "\n"), mentions(program->output().substr(from), part); });
    }

    /// Holds a key of the window for a moment, closes it, and returns the key's pitch in the recording.
    double semitonesOfClick() {
        moveTo(map.placeOfKey(69));
        act({"mousedown", "1"});
        REQUIRE(comesToShow(window::kAccent, map.placeOfKey(69)));
        std::this_thread::sleep_for(std::chrono::milliseconds(500));
        closeWindow();
        act({"mouseup", "1"});
        const Sound sound = readSoundFile(recording).sound;
        const double onset =
            static_cast<double>(
                std::ranges::find_if(sound.left, [](float sample) { return sample > 0.01F; }) -
                sound.left.begin()) /
            sound.rate;
        return centsBetween(441, sound.pitch(onset + 0.02, onset + 0.12)) / 100;
    }

    const std::filesystem::path setup = folder / "tutti/window.setup";
    const std::filesystem::path recording = folder / "heard.wav";
    const std::string records = "--set=audio.file.name=" + recording.string();
    std::optional<Process> program;
};

TEST_SUITE_BEGIN("program");

TEST_CASE_FIXTURE(Windowed,
                  "The program's window plays what is chosen, and remembers it for the next start") {
    start({"--audio", "null", "--midi", "none", "--gain", "0.5", records});
    act({"key", "ctrl+o"});
    type(high.string() + "\r");
    REQUIRE(comesToAnswer("fonts", "high.sf2"));
    act({"key", "ctrl+f"});
    type("variation high\r");
    REQUIRE(comesToAnswer("channels", "Variation"));
    CHECK(semitonesOfClick() == semitones(16));

    start({records});
    CHECK(comesToAnswer("get synth.gain", "0.5"));
    CHECK(semitonesOfClick() == semitones(16));

    // What the command line names comes first.
    start({records, "--gain", "0.75", low});
    CHECK(comesToAnswer("get synth.gain", "0.75"));
    CHECK(semitonesOfClick() == semitones(4));
}

TEST_CASE_FIXTURE(Windowed,
                  "The window follows the shell's changes to the stack, and the shell the window's") {
    start({"--audio", "null", "--midi", "none"});
    program->write(fmt::format("load \"{}\"\nload {} 1 2\nunload 1\n", low.string(), high.string()));
    REQUIRE(comesToAnswer("fonts", "high.sf2"));
    CHECK(comesTo([&] { return exists(setup) && mentions(readFile(setup), "file-offset=2"); }));
    CHECK(cli::decodeSetup(readFile(setup)).state.banks.size() == 2);
    Sitting both({low, high});
    click(both.placeOf("Banks").cutBottom(20).cutLeft(60).centre());
    act({"key", "Delete", "ctrl+f"});
    type("002-040\r");
    REQUIRE(comesToAnswer("channels", "Lead"));
    const std::size_t from = program->output().size();
    REQUIRE(comesToAnswer("fonts", "high.sf2"));
    CHECK(!mentions(program->output().substr(from), "low bank"));
    closeWindow();
}

TEST_CASE_FIXTURE(Windowed, "A set-up of version 1 opens whole") {
    const std::string text = readFile(TUTTI_SETUP_FIXTURE);
    const cli::WindowSetup read = cli::decodeSetup(text);
    CHECK(read.sound == cli::DeviceChoice{"pulseaudio", "Built-in Audio"});
    CHECK(read.midi == cli::DeviceChoice{"alsa", "Stage piano"});
    CHECK(read.state.banks == std::vector<plugin::BankFile>{{}, {"/banks/solo cello.sfz", 4112, 1}});
    CHECK(read.state.setup.strips[1] == plugin::Strip{2, true, false, 25});
    CHECK(read.state.window == plugin::WindowSize{1200, 720});
    CHECK(read.state.controls->front() == 0.5F);
    CHECK(cli::decodeSetup(cli::encodeSetup(read)) == read);

    // Neither its devices nor its bank are here, and none of them is forgotten.
    folder.write("tutti/window.setup", text);
    start({});
    CHECK(program->waitForText("There is no sound: choose an output under Devices"));
    CHECK(program->waitForText("/banks/solo cello.sfz"));
    closeWindow();
    CHECK(cli::encodeSetup(cli::decodeSetup(readFile(setup))) == cli::encodeSetup(read));
}

TEST_CASE_FIXTURE(Windowed, "A set-up that is damaged or too new is set aside, and never overwritten") {
    const std::string whole = readFile(TUTTI_SETUP_FIXTURE);
    const std::pair<std::string, const char*> files[] = {
        {whole.substr(0, whole.size() / 2), "its end is missing"},
        {"tutti-setup=2 end=1", "needs a newer Tutti"},
        {std::string(100, '\0'), "window.setup"},
        {"tutti-setup=1 audio=oss version=2 end=1", "audio is not auto"}};
    for (int number = 1; const auto& [text, cause] : files) {
        folder.write("tutti/window.setup", text);
        start({"--audio", "null", "--midi", "none"});
        CHECK(program->waitForText(cause));
        CHECK(program->waitForText(fmt::format("It is kept as window.setup.unreadable-{}", number++)));
        closeWindow();
        CHECK(cli::decodeSetup(readFile(setup)).sound.system == "null");
    }
    for (int number = 1; const auto& file : files) {
        CHECK(readFile(fmt::format("{}.unreadable-{}", setup.string(), number++)) == file.first);
    }
}

TEST_CASE_FIXTURE(Windowed, "Devices are chosen while it runs, and one that fails leaves the last in use") {
    JackServer jack;
    {
        JackProbe probe;
        probe.plug(false);
        start({"--audio", "null", "--midi", "none", high});
        click({1110, 26});
        act({"key", "Home", "Down", "Return"});  // past Automatic
        REQUIRE_MESSAGE(program->waitForText("Sound: JACK"), program->errors());
        act({"key", "Tab", "Home", "Down", "Return", "Escape"});  // past All keyboards
        REQUIRE(program->waitForText("MIDI: JACK"));
        probe.listenTo("tutti:left");
        Sound heard;
        CHECK(comesTo([&] {
            return !isSilent(heard = probe.play({{0, {0x90, 69, 127}}, {6000, {0x80, 69, 0}}}, 7000));
        }));
        CHECK(centsBetween(882, heard.pitch(0.03, 0.1)) == Near{0, 5});
        closeWindow();
    }
    const cli::WindowSetup chosen = cli::decodeSetup(readFile(setup));
    CHECK(chosen.sound.system == "jack");
    CHECK(chosen.midi.system == "jack");
    CHECK(!chosen.midi.name.empty());

    jack.stop();
    start({"--audio", "null", "--midi", "none"});
    click({1110, 26});
    act({"key", "Home", "Return"});
    CHECK(program->waitForText("cannot open a sound output"));
    act({"key", "Escape", "keydown", "h"});
    CHECK(comesToShow(window::kAccent, map.placeOfKey(69)));
    act({"keyup", "h"});
    closeWindow();
    CHECK(cli::decodeSetup(readFile(setup)).sound.system == "null");
}

TEST_CASE_FIXTURE(Windowed, "The program links nothing of the window, and says when there is no X") {
    const std::string needed = runProcess({"readelf", "--dynamic", TUTTI_PROGRAM}).output;
    CHECK(mentions(needed, "libsndfile"));
    for (const char* library : {"cairo", "xcb", "xkb", "fontconfig", "X11"}) {
        CHECK(!mentions(needed, library));
    }
    ProcessOptions without = options();
    without.environment.emplace_back("DISPLAY");
    const Finished run = runProcess({TUTTI_PROGRAM, "live", "--window", "--audio", "null"}, without);
    CHECK(run.exitCode == 1);
    CHECK(mentions(run.errors, "DISPLAY is not set"));
    CHECK(!exists(setup));
}

TEST_CASE_FIXTURE(Windowed, "The desktop entry is valid, and its command opens the window") {
    const Finished check = runProcess({"desktop-file-validate", TUTTI_DESKTOP_ENTRY});
    CHECK(check.exitCode == 0);
    CHECK(check.output == "");
    const std::string entry = readFile(TUTTI_DESKTOP_ENTRY);
    const std::size_t from = entry.find("Exec=tutti") + 10;
    program.emplace(
        Words{"sh", "-c", "exec " TUTTI_PROGRAM + entry.substr(from, entry.find('\n', from) - from)},
        options());
    REQUIRE(comesToShow(window::kCard, {20, 200}));
    closeWindow();
}

TEST_CASE_FIXTURE(Windowed, "jalv shows the LV2's window, in which a preset is chosen and played" *
                                doctest::skip(TUTTI_HOST_TESTS == 0)) {
    create_directory(folder / "lv2");
    create_directory_symlink(TUTTI_LV2_BUNDLE, folder / "lv2/tutti.lv2");
    const JackServer jack;
    ProcessOptions hosting = options();
    hosting.environment.insert(hosting.environment.end(),
                               {"LV2_PATH=" + (folder / "lv2").string(), "NO_AT_BRIDGE=1",
                                "DBUS_SESSION_BUS_ADDRESS=disabled:", "HOME=" + folder.path().string()});
    Process jalv({"jalv.gtk3", "--no-menu", "-n", "plugin", "urn:tutti:lv2:stereo"}, hosting);
    REQUIRE_MESSAGE(comesToShow(window::kCard, {20, 200}), jalv.errors());
    JackProbe probe;
    probe.plug(false);
    probe.listenTo("plugin:out_left");
    click(map.placeOf("Search").centre());
    type("variation\r");
    act({"keydown", "h"});
    REQUIRE(comesToShow(window::kAccent, map.placeOfKey(69)));
    CHECK(centsBetween(441, probe.play({}, 8192).pitch(0.02, 0.1)) / 100 == semitones(-5 + 4));
    act({"keyup", "h"});
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
