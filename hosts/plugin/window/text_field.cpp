#include "hosts/plugin/window/text_field.h"

#include <utility>

#include "base/printable.h"
#include "hosts/plugin/controls.h"
#include "hosts/plugin/window/typesetting.h"

namespace tutti::window {

void TextField::set(std::string_view text) {
    selected_ = true;
    insert(text);
}

void TextField::insert(std::string_view typed) {
    if (std::exchange(selected_, false)) {
        text_.clear();
        caret_ = 0;
    }
    const std::string clean = printable(typed.substr(0, typed.find_first_of("\r\n")));
    if (text_.size() + clean.size() < plugin::kPathBytes) {
        text_.insert(caret_, clean);
        caret_ += clean.size();
    }
}

void TextField::edit(Ui& ui) {
    const Input& input = ui.input();
    const std::size_t before = previousCharacter(text_, caret_);
    const std::size_t after = nextCharacter(text_, caret_);
    const std::pair<Key, std::size_t> moves[] = {
        {Key::Left, before}, {Key::Right, after}, {Key::Home, 0}, {Key::End, text_.size()}};
    if (const std::optional<std::size_t> place = ui.takeAny(moves)) {
        caret_ = *place;
        selected_ = false;
    }
    if (ui.takeShortcut("a")) {
        selectAll();
    } else if (selected_ && (ui.take(Key::Backspace) || ui.take(Key::Delete))) {
        insert("");
    } else if (ui.take(Key::Backspace)) {
        text_.erase(before, std::exchange(caret_, before) - before);
    } else if (ui.take(Key::Delete)) {
        text_.erase(caret_, after - caret_);
    } else if (!input.text.empty() &&
               (ui.take(Input::Kind::Paste) || (!input.control && ui.take(Input::Kind::KeyDown)))) {
        insert(input.text);
    }
}

TextField::Result TextField::show(Ui& ui, const std::string& name, const Rect& rect,
                                  std::string_view prompt) {
    const Ui::Touch touch = ui.touch(name, rect);
    const std::string before = text_;
    if (touch.pressed) {
        caret_ = text_.size();
        selected_ = ui.input().doubled;
    } else if (touch.focused) {
        edit(ui);
    }
    const Rect inside = rect.inset(8, 0);
    ui.box(rect, kBackground, 5);
    ui.add(rect, touch.focused ? kAccent : kRaised, Box{5, 1});
    ui.box(rect.inset(4, 4), touch.focused && selected_ ? faded(kAccent, 0.25F) : 0, 3);
    ui.text(inside.inset(2, 0), text_.empty() ? prompt : "", kFaintInk);
    ui.add(inside, kInk,
           Text{text_, {.keepsEnd = true}, touch.focused ? std::optional(caret_) : std::nullopt});
    return {text_ != before, touch.focused};
}

}  // namespace tutti::window
