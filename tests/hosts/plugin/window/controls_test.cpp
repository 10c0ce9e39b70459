// The window's mixer, knobs and keyboard, and how it is painted.
#include <fmt/format.h>

#include <set>

#include "hosts/plugin/window/painter.h"
#include "hosts/plugin/window/x11/transfers.h"
#include "tests/hosts/plugin/window/sitting.h"

namespace tutti::test {
namespace {

using Kind = window::Input::Kind;
using window::Key;

std::vector<std::uint32_t> pixelsOf(const window::Painter& painter) {
    std::vector<std::uint32_t> pixels;
    for (int y = 0; y < painter.height(); ++y) {
        pixels.insert(pixels.end(), painter.row(y).begin(), painter.row(y).end());
    }
    return pixels;
}

TEST_SUITE_BEGIN("controls");

TEST_CASE_FIXTURE(TwoBanks, "Each knob and slider of a channel does what its MIDI message does") {
    const std::pair<const char*, std::vector<std::uint8_t>> dials[] = {
        {"Volume of channel 3", {7, 113}},
        {"Pan of channel 3", {10, 77}},
        {"Reverb of channel 3", {91, 13}},
        {"Chorus of channel 3", {93, 13}},
        {"Attack", {73, 77}},
        {"Decay", {75, 77}},
        {"Release", {72, 77}},
        {"Cutoff", {74, 77}},
        {"Resonance", {71, 77}},
        {"Vibrato rate", {76, 77}},
        {"Vibrato depth", {77, 77}},
        {"Vibrato delay", {78, 77}},
        {"Transpose", {101, 0, 100, 2, 6, 69}},
        {"Fine tune", {101, 0, 100, 1, 6, 76, 38, 102}}};
    Sitting user({low});
    Sitting sent({low});
    for (int step = 0; step < 2; ++step) {
        user.give({.kind = Kind::KeyDown, .key = Key::Down, .control = true});
    }
    for (const auto& [name, data] : dials) {
        CAPTURE(std::string(name));
        user.click(name);
        user.press(Key::PageUp);
        std::vector<std::uint8_t> bytes = data;
        bytes.insert(bytes.begin(), 0xB2);
        sent.play({{0, bytes}}, 0);
        CHECK(user.saved() == sent.saved());
    }
    CHECK(user.shows("+5 st"));
    CHECK(user.shows("+20 ct"));
    CHECK(sameSamples(user.probe(2), sent.probe(2)));
    user.press(Key::Delete);
    user.click(user.placeOf("Transpose").centre(), true);
    CHECK(!mentions(user.saved(), "rpn"));
}

TEST_CASE_FIXTURE(TwoBanks, "The knobs are centred for an SFZ, and filter one that has no filter") {
    Sitting user({folder.write("plain.sfz", "<region> sample=*saw")});
    CHECK(!user.shows("−64"));
    const Sound open = user.probe();
    const Sound held = user.play(
        {{0, {0x90, 69, 127}}, {100, {0xB0, 74, 0}}, {4500, {0x80, 69, 0}}, {5000, {0xB0, 74, 64}}}, 6144);
    CHECK(held.level(0.02, 0.1) == Near{open.level(0.02, 0.1), 0.01});
    user.click("Cutoff");
    user.press(Key::Home);  // 2,560 cents down, to 4.5 kHz
    const Sound dark = user.probe();
    CHECK(dark.tone(440, 0.02, 0.1) == Near{open.tone(440, 0.02, 0.1), 0.2});
    CHECK(dark.tone(8800, 0.02, 0.1) < open.tone(8800, 0.02, 0.1) - 10);
}

TEST_CASE_FIXTURE(TwoBanks, "Mute and solo silence channels, and a meter shows its channel's level") {
    Sitting user({low});
    user.click("Mute of channel 1");
    CHECK(isSilent(user.probe(0)));
    user.click("Mute of channel 1");
    user.click("Solo of channel 5");
    CHECK(isSilent(user.probe(0)));

    const Sound sound = user.play({{0, {0xB4, 7, 50}}, {0, {0x94, 69, 127}}}, 4096);
    user.refresh();
    std::vector<window::Rect> bars;
    for (const window::Shape& shape : user.editor.ui().picture()) {
        if (shape.colour == window::kSound && shape.rect.height == 5 && shape.rect.width > 0 &&
            shape.rect.y > 60) {
            bars.push_back(shape.rect);
        }
    }
    REQUIRE(bars.size() == 1);
    CHECK(bars[0].centre().y == doctest::Approx(user.placeOf("Solo of channel 5").centre().y));
    const float whole = user.boxAt({bars[0].right() + 1, bars[0].centre().y}).rect.width;
    CHECK(60 * (bars[0].width / whole - 1) == Near{decibels(std::ranges::max(sound.left)), 1});
}

TEST_CASE_FIXTURE(TwoBanks,
                  "The master's controls reach the sound and the host, each move within a gesture") {
    Sitting user({low});
    const double before = user.probe().level(0.02, 0.1);
    const window::Point gain = user.placeOf("Gain").centre();
    user.drag(gain, {gain.x, gain.y + 17});  // a tenth of 60 dB
    CHECK(std::exchange(user.gestures, {}) == "(m)");
    user.play({}, 4096);
    CHECK(user.probe().level(0.02, 0.1) - before == Near{-6, 0.1});

    user.clickText("Sinc");
    CHECK(std::exchange(user.gestures, {}) == "(m)");
    for (const engine::Parameter& control : plugin::kControls) {
        const std::size_t index = plugin::controlFor(control.id);
        const float value = user.instance.control(index);
        CAPTURE(control.name);
        if (control.type == engine::ParamType::Bool) {
            user.click(control.port == "reverb" ? "Reverb" : "Chorus");
        } else if (control.type != engine::ParamType::Choice) {
            user.click(std::string(control.shortName));
            user.press(Key::Up);
        }
        CHECK(user.instance.control(index) > (control.type == engine::ParamType::Choice ? 2 : value));
        CHECK(std::exchange(user.gestures, {}).ends_with("(m)") ==
              (control.type != engine::ParamType::Choice));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "The MPE switch makes a zone whose members follow what is done to channel 1") {
    Sitting user({low});
    user.click("MPE");
    CHECK(user.shows("MPE, as channel 1"));
    user.clickText("008-040");
    user.click("Transpose");
    user.press(Key::Up);
    user.play({{0, {0xE9, 0, 80}}}, 64);
    CHECK(semitonesOf(user.probe(9)) == semitones(4 + 1 + 12));
    CHECK(semitonesOf(user.probe(1)) == semitones(4 + 1));
    user.click("MPE");
    CHECK(!user.shows("MPE, as channel 1"));
    user.play({{0, {0xE1, 0, 0}}}, 64);
    CHECK(semitonesOf(user.probe(1)) == semitones(4 + 1 - 2));
}

TEST_CASE_FIXTURE(TwoBanks,
                  "An SFZ's labelled controllers and keyswitches are shown, page by page, and act") {
    std::string sfz = "<control> set_cc20=32 label_cc20=Stretch label_cc31=Last\n";
    for (int controller = 21; controller < 31; ++controller) {
        sfz += fmt::format("label_cc{}=Spare\n", controller);
    }
    sfz +=
        "<global> sample=*sine lokey=48 hikey=72 sw_lokey=24 sw_hikey=30 sw_default=24 pitch_oncc20=1270\n"
        "<region> sw_last=24 sw_label=Bowed <region> sw_last=26 sw_label=Plucked transpose=-12";
    Sitting user({folder.write("cello.sfz", sfz)});
    user.clickText("Controls");
    CHECK(user.shows("32"));
    user.click("Stretch (20)");
    user.press(Key::Down, 2);
    CHECK(semitonesOf(user.probe()) == Near{3, 0.1});
    CHECK(!user.has("Last (31)"));
    user.click("Next page");
    CHECK(user.has("Last (31)"));

    user.clickText("Keyswitches");
    CHECK(user.boxAt(user.placeOfKey(24)).colour == window::kKeyswitch);
    user.clickText("D1  Plucked");
    CHECK(semitonesOf(user.probe()) == Near{-9, 0.1});
    CHECK(user.boxAt(user.placeOfKey(26)).colour == window::kKeyswitch);
    CHECK(user.boxAt(user.placeOfKey(24)).colour != window::kKeyswitch);
    const auto colour = [&](int key) { return user.boxAt(user.placeOfKey(key)).colour; };
    CHECK(colour(48) == colour(72));
    CHECK(colour(47) == colour(74));
    CHECK(colour(47) != colour(48));
}

TEST_CASE_FIXTURE(
    TwoBanks, "The keyboard shows notes, plays under the pointer and the letters, and leaves none stuck") {
    auto user = std::make_unique<Sitting>(std::vector{low});
    user->play({{0, {0x90, 40, 100}}}, 2048);
    user->refresh();
    CHECK(user->boxAt(user->placeOfKey(40)).colour == window::kAccent);
    // The count is drawn just before its label.
    const auto voices = [&] { return std::get<window::Text>(user->textWith("voices")[-1].form).words; };
    CHECK(voices() == "1");
    user->click("Silence");
    user->play({}, 4096);
    user->refresh();
    CHECK(voices() == "0");
    CHECK(user->boxAt(user->placeOfKey(40)).colour != window::kAccent);

    user->give({.kind = Kind::Press, .at = user->placeOfKey(70)});
    CHECK(semitonesOf(user->play({}, 6000)) == semitones(1));
    user->give({.kind = Kind::Move, .at = user->placeOfKey(57)});
    CHECK(semitonesOf(user->play({}, 6000)) == semitones(-12));
    user->give({.kind = Kind::Release, .at = {-50, -50}});
    user->give({.kind = Kind::KeyDown, .code = 53});  // X
    user->give({.kind = Kind::KeyDown, .code = 43});  // H
    CHECK(semitonesOf(user->play({}, 6000)) == semitones(12));
    SUBCASE("let go") {
        user->give({.kind = Kind::KeyUp, .code = 43});
    }
    SUBCASE("let go behind a dialog") {
        user->shortcut("o");
        user->give({.kind = Kind::KeyUp, .code = 43});
    }
    SUBCASE("the focus is lost") {
        user->give({Kind::Blur});
    }
    SUBCASE("the window is closed") {
        std::destroy_at(&user->editor);
        std::construct_at(&user->editor, user->instance, window::Automation{});
    }
    user->play({}, 4096);
    CHECK(isSilent(user->play({}, 1024)));
}

TEST_CASE_FIXTURE(TwoBanks,
                  "Tab reaches every control of the chosen channel, and the space bar is else the host's") {
    Sitting user({low});
    user.click("Mute of channel 2");
    CHECK(!user.give({.kind = Kind::KeyDown, .key = Key::Space, .text = " "}));
    std::set<std::string> reached;
    for (int tab = 0; tab < 50; ++tab) {
        user.press(Key::Tab);
        reached.insert(user.editor.ui().focused());
    }
    for (const window::Ui::Place& place : user.editor.ui().places()) {
        const bool ofOther = mentions(place.name, "of channel") && !place.name.ends_with("channel 1");
        CHECK_MESSAGE(reached.contains(place.name) == !ofOther, place.name);
    }
    const std::string before = user.editor.ui().focused();
    user.press(Key::Tab);
    user.give({.kind = Kind::KeyDown, .key = Key::Tab, .shift = true});
    CHECK(user.editor.ui().focused() == before);
    for (std::size_t left = reached.size(); left > 0 && user.editor.ui().focused() != "Solo of channel 1";
         --left) {
        user.press(Key::Tab);
    }
    CHECK(user.give({.kind = Kind::KeyDown, .key = Key::Space, .text = " "}));
    CHECK(mentions(user.saved(), "solo=1"));
}

TEST_CASE_FIXTURE(TwoBanks, "A text field edits whole characters") {
    Sitting user({low});
    user.shortcut("f");
    user.give({.kind = Kind::Paste, .text = "añ弦z\nmore"});
    user.press(Key::Left);
    user.press(Key::Backspace);
    user.press(Key::Home);
    user.press(Key::Right);
    user.press(Key::Delete);
    user.type("ü");
    REQUIRE(user.shows("aü"));
    CHECK(std::get<window::Text>(user.textWith("aü")->form).words == "aüz");
}

TEST_CASE_FIXTURE(TwoBanks, "Only what changed is painted, and the result is that of painting all") {
    constexpr float kScale = 1.25F;
    Sitting user({folder.write(std::string(200, 'w') + "Ж弦.sf2", ladderBank().bytes())});
    const auto fresh = [] { return window::Painter(1450, 875, kScale); };
    window::Painter painter = fresh();
    painter.paint(user.editor.ui().picture());
    user.refresh();
    CHECK(painter.paint(user.editor.ui().picture()).empty());
    const std::function<void()> steps[] = {
        [&] { user.click("Mute of channel 7"); }, [&] { user.shortcut("f"), user.type("kit"); },
        [&] { user.drop(folder / std::string(250, 'x')), user.comesToShow("xxx"); },
        [&] { user.shortcut("o"), user.type(std::string(300, 'y')); },
        [&] { user.press(Key::Escape), user.press(Key::Tab, 3); }};
    for (const auto& step : steps) {
        step();
        int area = 0;
        for (const window::PixelRect& rect : painter.paint(user.editor.ui().picture())) {
            area += rect.width * rect.height;
        }
        CHECK(area > 0);
        CHECK((&step != steps || area < 1450 * 875 / 10));
        window::Painter whole = fresh();
        whole.paint(user.editor.ui().picture());
        CHECK((pixelsOf(painter) == pixelsOf(whole)));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "No control covers another or leaves the window, at any size") {
    Sitting user({low, high});
    for (const plugin::WindowSize size : {window::Editor::kTightestSize, window::Editor::kUsualSize,
                                          plugin::WindowSize{2500, 700}, plugin::WindowSize{1100, 1500}}) {
        const window::Rect area{0, 0, static_cast<float>(size.width), static_cast<float>(size.height)};
        user.editor.resize(area.width, area.height);
        user.refresh();
        const std::vector<window::Ui::Place>& places = user.editor.ui().places();
        for (const window::Ui::Place& place : places) {
            const auto covers = [&](const window::Ui::Place& other) {
                const window::Rect shared = place.rect & other.rect;
                return std::min(shared.width, shared.height) > 0.5F;
            };
            CHECK_MESSAGE(std::ranges::count_if(places, covers) == 1, place.name);
            CHECK_MESSAGE((area.contains({place.rect.x, place.rect.y}) &&
                           area.contains({place.rect.right(), place.rect.bottom()})),
                          place.name);
        }
    }
}

TEST_CASE("Dropped URIs become paths") {
    CHECK(window::x11::pathsIn("# a note\r\nfile:///a%20b/%C3%A9.sf2\r\nfile://here/c.sfz\nfile:/d "
                               "100%.dls\r\nsmb://nas/e.sf2") ==
          std::vector<std::string>{"/a b/é.sf2", "/c.sfz", "/d 100%.dls", "smb://nas/e.sf2"});
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
