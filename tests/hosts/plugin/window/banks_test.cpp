// The window's stack of banks, its dialog for files and its list of presets.
#include <fmt/format.h>

#include "tests/hosts/plugin/window/sitting.h"

namespace tutti::test {
namespace {

using window::Key;

TEST_SUITE_BEGIN("banks");

TEST_CASE_FIXTURE(TwoBanks, "The dialog walks through folders, narrows its list, and opens a bank on top") {
    folder.write("Strings/notes.txt", "no bank");
    folder.write("Strings/.hidden.sf2", ladderBank(1).bytes());
    folder.write("Strings/Cello.SF2", ladderBank(7).bytes());
    folder.write("Strings/Viola \xE9.sf2", ladderBank(5).bytes());
    Sitting user({low});
    user.click("Open");
    CHECK(user.shows(folder.path().string()));
    user.click(user.textWith("Strings")->rect.centre(), true);
    CHECK(user.shows("Cello.SF2"));
    CHECK(!user.shows("notes.txt"));
    CHECK(!user.shows(".hidden"));
    user.click("Path");
    user.press(Key::Backspace);
    CHECK(user.shows("high.sf2"));
    user.type("Strings/VIO");
    CHECK(!user.shows("Cello.SF2"));
    user.press(Key::Enter);
    REQUIRE(user.comesToShow("Viola é.sf2"));
    CHECK(!user.has("Cancel"));
    CHECK(user.shows(low.filename().string()));
    CHECK(semitonesOf(user.probe()) == semitones(5));
    CHECK(user.instance.changed);
}

TEST_CASE_FIXTURE(TwoBanks,
                  "A bank that is dropped shows its progress, and the chosen channel then plays it") {
    BankSpec large{.presets = {{"Only", 3, 77, {}, {ZoneSpec{}}}}};
    large.samples.assign(4, {.frames = std::vector<float>(600000, 0.25F)});
    for (int sample = 1; sample < 4; ++sample) {
        large.instruments[0].zones.push_back({.target = sample});
    }
    const auto path = folder.write("large.sf2", large.bytes());
    std::vector<long> percents;
    plugin::loadInSteps(*banks::Bank::open(path),
                        [&](double share) { return percents.push_back(std::lround(100 * share)), true; });
    CHECK(percents == std::vector<long>{0, 25, 50, 75});

    // A request of the audio thread waits until someone works, which an earlier wake may still bring about.
    Sitting user({low});
    user.hostRuns = false;
    CHECK(waitUntil([&] {
        user.instance.banks().requestTop(path.string(), 1);
        user.instance.banks().wanted();
        return user.refresh(), user.shows("Loading large.sf2");
    }));
    CHECK(std::get<window::Text>(user.textWith("Loading large.sf2")[-1].form).words.ends_with(" %"));

    Sitting other({low});
    other.drop(path);
    REQUIRE(other.comesToShow("1 preset"));
    CHECK(mentions(other.saved(), "channel=1 bank=3 program=77"));
    CHECK(mentions(other.saved(), "channel=2 bank=0 program=0"));
}

TEST_CASE_FIXTURE(TwoBanks, "A file that is no bank is named with the cause, and changes nothing") {
    Sitting user({low});
    const std::string before = user.saved();
    user.drop(folder.write("letter.sf2", "Dear reader"));
    REQUIRE(user.comesToShow("letter.sf2: is not a SoundFont"));
    CHECK(user.saved() == before);
    user.click("Dismiss");
    CHECK(!user.shows("letter.sf2"));
}

TEST_CASE_FIXTURE(TwoBanks, "Banks are moved and removed, and a preset that was chosen stays") {
    Sitting user({low, high});
    user.shortcut("f");
    user.type("first low");
    user.press(Key::Enter);
    CHECK(semitonesOf(user.probe(0)) == semitones(0));
    CHECK(semitonesOf(user.probe(1)) == semitones(12));

    user.clickText("high.sf2");
    user.click("Move high.sf2 down");
    CHECK(semitonesOf(user.probe(1)) == semitones(0));
    user.click("Move high.sf2 up, where MIDI finds its presets first");
    CHECK(semitonesOf(user.probe(0)) == semitones(0));
    CHECK(semitonesOf(user.probe(1)) == semitones(12));

    user.clickText(low.filename().string());
    user.press(Key::Delete);
    CHECK(semitonesOf(user.probe(0)) == semitones(12));
    user.clickText("high.sf2");
    CHECK(!user.has("Remove high.sf2"));
}

TEST_CASE_FIXTURE(TwoBanks, "Opening a file of the stack again reads it anew") {
    const auto edited = folder.write("edited.sfz", "<region> sample=*sine");
    Sitting user({edited, high}, "channel=1 from=1");
    folder.write("edited.sfz", "<region> sample=*sine transpose=3");
    user.drop(edited);
    CHECK(waitUntil([&] { return semitonesOf(user.probe()) == Near{3, 0.1}; }));
    CHECK(user.instance.save().banks.size() == 2);
}

TEST_CASE_FIXTURE(TwoBanks,
                  "Missing banks are told of and keep their settings, and locating one finds the others") {
    const std::string switches =
        "<global> sample=*sine sw_lokey=24 sw_hikey=25 sw_default=24\n"
        "<region> sw_last=24 <region> sw_last=25 transpose=-5";
    const auto found = folder.write("far/away/lost one.sf2", ladderBank(3).bytes());
    folder.write("far/away/lost two.sfz", switches);
    Sitting user({folder / "gone/lost one.sf2", folder / "gone/lost two.sfz", high},
                 "channel=1 program=40 cc7=50 from=1 channel=2 from=2 switch=25");
    CHECK(user.shows("gone/lost one.sf2: "));
    CHECK(user.shows("The settings are kept"));
    CHECK(mentions(user.saved(), "program=40 rhythm=0 mono=0 cc7=50 from=1"));
    SUBCASE("by the dialog") {
        user.click("Locate");
        CHECK(user.shows("Locate lost one.sf2"));
        user.type(found);
        user.press(Key::Enter);
    }
    SUBCASE("by a drop") {
        user.drop(found);
    }
    REQUIRE(user.comesToShow("lost two.sfz has moved"));
    CHECK(semitonesOf(user.probe(0)) == semitones(5));
    CHECK(semitonesOf(user.probe(1)) == Near{-5, 0.1});
    CHECK(user.instance.save().banks.size() == 3);
    CHECK(!mentions(user.saved(), "gone"));
}

TEST_CASE_FIXTURE(TwoBanks,
                  "Presets are searched by words and numbers, and chosen for any of sixteen channels") {
    Sitting user({low});
    for (int channel = 0; channel < 16; ++channel) {
        const window::Rect rows = user.placeOf("Channels");
        user.click(
            window::Point{rows.x + 60, rows.y + rows.height * (static_cast<float>(channel) + 0.5F) / 16});
        CHECK(user.shows(fmt::format("for channel {}", channel + 1)));
        user.shortcut("f");
        user.type(channel % 2 == 0 ? "LEAD r&" : "drums");
        CHECK(!user.shows("Variation"));
        user.clickText(channel % 2 == 0 ? "000-040" : "128-000");
    }
    for (std::uint8_t channel = 0; channel < 16; ++channel) {
        CHECK(semitonesOf(user.probe(channel)) == semitones(channel % 2 == 0 ? 2 : 6));
    }
    user.shortcut("f");
    user.type("040");
    user.press(Key::Down, 2);
    CHECK(semitonesOf(user.probe(15)) == semitones(4));
    user.type("x");
    CHECK(user.shows("No preset matches"));
    user.press(Key::Escape);
    CHECK(user.shows("128-000"));
}

TEST_CASE_FIXTURE(TwoBanks, "A long list scrolls by the wheel and its bar, and follows a program change") {
    BankSpec many{.presets = {}};
    for (int program = 0; program < 128; ++program) {
        many.presets.push_back({fmt::format("Sound {}", program), 0, program, {}, {ZoneSpec{}}});
    }
    Sitting user({folder.write("many.sf2", many.bytes())});
    CHECK(!user.shows("000-100"));
    user.play({{0, {0xC0, 100}}}, 64);
    user.refresh();
    CHECK(user.shows("000-100"));
    user.give({.kind = window::Input::Kind::Wheel, .at = user.placeOf("Presets").centre(), .notches = 99});
    CHECK(user.shows("000-000"));
    const window::Rect bar = user.placeOf("Presets scroll bar");
    user.drag({bar.x + 5, bar.y + 5}, {bar.x + 5, bar.bottom()});
    CHECK(user.shows("000-127"));
}

TEST_CASE_FIXTURE(TwoBanks, "While the host runs no blocks, the window still loads, edits and is saved") {
    Sitting user({low});
    user.instance.deactivate();
    user.hostRuns = false;
    user.drop(high);
    REQUIRE(user.comesToShow("high.sf2"));
    user.shortcut("f");
    user.type("variation high");
    user.press(Key::Enter);
    CHECK(mentions(user.saved(), "channel=1 bank=8 program=40 rhythm=0 mono=0 from=2"));
    user.instance.activate();
    CHECK(semitonesOf(user.probe()) == semitones(16));
}

TEST_CASE_FIXTURE(TwoBanks, "The window, the audio thread and the host's state calls work side by side") {
    Sitting user({low});
    user.hostRuns = false;
    {
        const std::jthread audio([&](const std::stop_token& stop) {
            for (int block = 0; !stop.stop_requested(); ++block) {
                user.play({{0, {0x91, 60, 100}}, {9, {0xB1, 7, 90}}, {30, {0x81, 60, 0}}}, 64);
                if (block % 32 == 0) {
                    user.instance.deactivate();
                    user.instance.activate();
                }
            }
        });
        const std::jthread host([&](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                user.instance.restore(user.instance.save());
            }
        });
        for (int turn = 0; turn < 20; ++turn) {
            user.drop(turn % 2 == 0 ? high : low);
            user.click(user.placeOfKey(60));
            user.click(user.placeOf("Presets").cutTop(20).centre());
            user.click("Reverb");
            user.click("Reverb");
        }
    }
    user.hostRuns = true;
    user.instance.banks().work();
    user.refresh();
    user.shortcut("f");
    user.type("variation low");
    user.press(Key::Enter);
    user.click("Silence");
    user.play({}, 8192);
    CHECK(semitonesOf(user.probe()) == semitones(4));
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
