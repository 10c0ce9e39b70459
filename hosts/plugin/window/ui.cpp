#include "hosts/plugin/window/ui.h"

#include "base/printable.h"

namespace tutti::window {

using Kind = Input::Kind;

void Ui::begin(const Input& input, const Rect& area) {
    input_ = input;
    kind_ = input.kind;
    if (kind_ >= Kind::Move && kind_ <= Kind::Wheel) {
        pointer_ = input.at;
    }
    showsFocus_ = kind_ != Kind::Press && (showsFocus_ || (kind_ == Kind::KeyDown && input.key == Key::Tab));
    enabled_ = true;
    clip_ = area;
    hint_.clear();
    picture_.clear();
    places_.clear();
}

void Ui::end() {
    enabled_ = true;
    if (kind_ == Kind::Release) {
        held_.clear();
    }
    if (!take(Key::Tab)) {
        return;
    }
    const auto count = std::ssize(places_);
    const auto from = std::ranges::find(places_, focused_, &Place::name) - places_.begin();
    // There is one more position than places, which stands for none.
    for (auto step = 1; step <= count; ++step) {
        const auto next = (from + (input_.shift ? count + 1 - step : step)) % (count + 1);
        if (next < count && places_[next].tabStop) {
            return focus(places_[next].name);
        }
    }
}

Ui::Touch Ui::touch(const std::string& name, const Rect& rect, Focus focus) {
    Touch touch;
    if (enabled_) {
        places_.push_back({name, rect, focus == Focus::ByTab});
        touch.hovered = (rect & clip_).contains(pointer_) && (held_.empty() || held_ == name);
        touch.pressed = touch.hovered && take(Kind::Press);
        if (touch.pressed) {
            held_ = name;
            focused_ = focus == Focus::Never ? focused_ : name;
        }
        touch.focused = focused_ == name;
    }
    touch.held = held_ == name;
    touch.released = touch.held && kind_ == Kind::Release;
    return touch;
}

bool Ui::take(Kind kind) noexcept {
    const bool taken = enabled_ && input_.kind == kind;
    input_.kind = taken ? Kind::None : input_.kind;
    return taken;
}

bool Ui::take(Key key) noexcept {
    return input_.key == key && !input_.control && take(Kind::KeyDown);
}

bool Ui::takeShortcut(std::string_view letter) noexcept {
    return input_.control && input_.text == letter && take(Kind::KeyDown);
}

void Ui::ring(const Touch& touch, const Rect& rect, float radius) {
    // It is always there, so that the shapes after it keep their places in the picture.
    add(touch.focused && showsFocus_ ? rect : Rect{}, kAccent, Box{radius, 1.5F});
}

void Ui::hint(const Touch& touch, std::string text) {
    if (touch.held || touch.hovered || (touch.focused && showsFocus_ && hint_.empty())) {
        hint_ = std::move(text);
    }
}

void Ui::text(const Rect& rect, std::string_view words, Colour colour, const Type& type) {
    add(rect, colour, Text{printable(words), type});
}

void Ui::add(const Rect& rect, Colour colour, decltype(Shape::form) form) {
    picture_.push_back({rect, rect & clip_, colour, std::move(form)});
}

}  // namespace tutti::window
