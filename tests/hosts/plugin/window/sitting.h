// A user at the window's contents, over a real Instance but without X.
#pragma once

#include "hosts/plugin/instance.h"
#include "hosts/plugin/window/editor.h"
#include "tests/hosts/plugin/banks.h"
#include "tests/support/process.h"

namespace tutti::test {

class Sitting {
public:
    using Input = window::Input;

    /// With gain 1 and no effects. The first bank is the lowest.
    explicit Sitting(const std::vector<std::filesystem::path>& banks, const std::string& channels = "") {
        std::string state = "version=2 gain=1 reverb=0 chorus=0 ";
        for (const std::filesystem::path& bank : banks) {
            state += "file=" + plugin::escaped(bank.string()) + " ";
        }
        instance.restore(plugin::decodeState(state + channels));
        instance.activate();
        refresh();
    }

    Sound play(const std::vector<MidiEvent>& events, int frames) {
        Sound sound{44100, std::vector<float>(frames), std::vector<float>(frames)};
        const std::array channels{sound.left.data(), sound.right.data()};
        instance.process(channels, frames, false, [&](plugin::Core& core) {
            for (const MidiEvent& event : events) {
                core.play(event.frame, event.bytes);
            }
        });
        if (instance.takeWorkDue()) {
            instance.banks().wake();
        }
        return sound;
    }
    Sound probe(std::uint8_t channel = 0) {
        return play({{0, {static_cast<std::uint8_t>(0x90 | channel), 69, 127}},
                     {4500, {static_cast<std::uint8_t>(0x80 | channel), 69, 0}}},
                    6144);
    }

    /// As a moment later.
    void refresh() {
        if (hostRuns) {
            play({}, 0);
        }
        editor.look();
        editor.draw();
    }
    /// Returns whether the window had a use for it.
    bool give(const Input& input) {
        const bool used = editor.handle(input);
        refresh();
        return used;
    }

    bool has(const std::string& name) const {
        return std::ranges::count(editor.ui().places(), name, &window::Ui::Place::name) > 0;
    }
    window::Rect placeOf(const std::string& name) const {
        REQUIRE_MESSAGE(has(name), name);
        return std::ranges::find(editor.ui().places(), name, &window::Ui::Place::name)->rect;
    }
    /// Near its end, where no other key lies over it.
    window::Point placeOfKey(int key) const {
        return window::Piano::placeOf(placeOf("Keyboard"), key).cutBottom(4).centre();
    }
    /// The last of the texts that have `part` in them.
    const window::Shape* textWith(std::string_view part) const {
        const window::Shape* found = nullptr;
        for (const window::Shape& shape : editor.ui().picture()) {
            const auto* text = std::get_if<window::Text>(&shape.form);
            found = text != nullptr && mentions(text->words, part) ? &shape : found;
        }
        return found;
    }
    bool shows(std::string_view part) const { return textWith(part) != nullptr; }
    bool comesToShow(std::string_view part) {
        return waitUntil([&] { return refresh(), shows(part) && !shows("Loading"); }) && (refresh(), true);
    }
    /// The topmost box at that point.
    const window::Shape& boxAt(window::Point point) const {
        const window::Picture& picture = editor.ui().picture();
        return *std::find_if(picture.rbegin(), picture.rend(), [&](const window::Shape& shape) {
            const auto* box = std::get_if<window::Box>(&shape.form);
            return box != nullptr && box->outline == 0 && shape.bounds.contains(point);
        });
    }

    void drag(window::Point from, window::Point to, bool doubled = false) {
        give({.kind = Input::Kind::Move, .at = from});
        give({.kind = Input::Kind::Press, .at = from, .doubled = doubled});
        if (to != from) {
            give({.kind = Input::Kind::Move, .at = to});
        }
        give({.kind = Input::Kind::Release, .at = to});
    }
    void click(window::Point at, bool doubled = false) { drag(at, at, doubled); }
    void click(const std::string& name) { click(placeOf(name).centre()); }
    void clickText(std::string_view part) {
        give({.kind = Input::Kind::Move, .at = {-1, -1}});  // so that there is no hint
        REQUIRE_MESSAGE(shows(part), part);
        click(textWith(part)->rect.centre());
    }
    void press(window::Key key, int times = 1) {
        while (times-- > 0) {
            give({.kind = Input::Kind::KeyDown, .key = key});
        }
    }
    void shortcut(const char* letter) {
        give({.kind = Input::Kind::KeyDown, .text = letter, .control = true});
    }
    void type(const std::string& text) { give({.kind = Input::Kind::KeyDown, .text = text}); }
    void drop(const std::filesystem::path& file) { give({.kind = Input::Kind::Drop, .files = {file}}); }
    std::string saved() { return plugin::encodeState(instance.save()); }

    bool hostRuns = true;
    std::string gestures;
    plugin::Instance instance{plugin::kVariants[0], 44100, [](const plugin::Notice&) {}};
    window::Editor editor{instance,
                          {[this](std::size_t, bool grabbed) { gestures += grabbed ? '(' : ')'; },
                           [this](std::size_t, float) { gestures += 'm'; }}};
};

}  // namespace tutti::test
