#pragma once

#include <utility>

#include "hosts/plugin/window/input.h"
#include "hosts/plugin/window/picture.h"

namespace tutti::window {

/// The window is immediate: for each Input, and for each picture, all its parts are run once from the top,
/// and each says what it shows and takes what is meant for it. This is what lasts from one such pass to the
/// next: the pointer, the widget that it holds, and the one that has the keyboard. A widget is known by its
/// name.
class Ui {
public:
    struct Place {
        std::string name;
        Rect rect;
        bool tabStop = false;
    };

    /// What the user does to a widget in this pass.
    struct Touch {
        bool hovered = false;
        bool pressed = false;
        /// From the press to the release, both included.
        bool held = false;
        bool released = false;
        bool focused = false;
    };

    enum class Focus { Never, ByPointer, ByTab };

    void begin(const Input& input, const Rect& area);
    /// Moves the focus if the input is a Tab.
    void end();

    Touch touch(const std::string& name, const Rect& rect, Focus focus = Focus::ByTab);
    /// Its kind is None once something has taken it.
    const Input& input() const noexcept { return input_; }
    /// Each is true, and takes the input, if that is what it is.
    bool take(Input::Kind kind) noexcept;
    bool take(Key key) noexcept;
    bool takeShortcut(std::string_view letter) noexcept;
    /// Takes the input if it is one of these keys, and returns what goes with that key.
    template <class Value, std::size_t kCount>
    std::optional<Value> takeAny(const std::pair<Key, Value> (&keys)[kCount]) noexcept {
        for (const auto& [key, value] : keys) {
            if (take(key)) {
                return value;
            }
        }
        return std::nullopt;
    }
    Point pointer() const noexcept { return pointer_; }
    /// For what lights up under the pointer without being a widget.
    bool pointsAt(const Rect& rect) const noexcept { return enabled_ && rect.contains(pointer_); }

    void focus(std::string name) { focused_ = std::move(name); }
    const std::string& focused() const noexcept { return focused_; }
    /// Whether the keyboard was used last, so that the focus has to be shown.
    bool showsFocus() const noexcept { return showsFocus_; }
    /// Draws the ring that shows it, if it is due.
    void ring(const Touch& touch, const Rect& rect, float radius = 6);
    /// A line about the widget that the user is at.
    void hint(const Touch& touch, std::string text);
    const std::string& hint() const noexcept { return hint_; }

    /// While it is off, as behind a dialog, widgets are only shown.
    void enable(bool on) noexcept { enabled_ = on; }
    /// Until the next call, which may give the whole area back. Returns the one before.
    Rect clipTo(const Rect& rect) noexcept { return std::exchange(clip_, rect); }

    void box(const Rect& rect, Colour colour, float radius = 0) { add(rect, colour, Box{radius}); }
    /// `words` may be any bytes.
    void text(const Rect& rect, std::string_view words, Colour colour = kInk, const Type& type = {});
    void add(const Rect& rect, Colour colour, decltype(Shape::form) form);

    const Picture& picture() const noexcept { return picture_; }
    /// The widgets of the last pass, in order.
    const std::vector<Place>& places() const noexcept { return places_; }

    /// Where a drag began or last turned, and the value that it had there. It belongs to the widget that is
    /// held.
    struct Drag {
        Point from;
        double value = 0;
    } drag;

private:
    Input input_;
    Input::Kind kind_ = Input::Kind::None;
    Point pointer_{-1, -1};
    std::string held_;
    std::string focused_;
    bool showsFocus_ = false;
    bool enabled_ = true;
    Rect clip_;
    std::string hint_;
    Picture picture_;
    std::vector<Place> places_;
};

}  // namespace tutti::window
