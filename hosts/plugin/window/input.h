#pragma once

#include <string>
#include <vector>

#include "hosts/plugin/window/geometry.h"

namespace tutti::window {

enum class Key {
    Other,
    Tab,
    Enter,
    Escape,
    Space,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
    Backspace,
    Delete
};

/// One thing that the user does.
struct Input {
    enum class Kind {
        None,
        Move,
        Press,
        Release,
        Wheel,
        KeyDown,
        KeyUp,
        Paste,
        /// Files are held over the window, taken away again, or let go.
        DragOver,
        DragOff,
        Drop,
        /// The keyboard has gone to another window.
        Blur,
    };

    Kind kind = Kind::None;
    /// Of the pointer, for the first four.
    Point at;
    /// For a second click, and for a key that repeats while it is held.
    bool doubled = false;
    bool repeated = false;
    /// Up is positive.
    int notches = 0;
    Key key = Key::Other;
    /// The key's place on the keyboard, as X numbers it.
    int code = 0;
    /// What is typed or pasted, as UTF-8. With `control`, the key's small letter.
    std::string text;
    bool shift = false;
    bool control = false;
    std::vector<std::string> files;
};

}  // namespace tutti::window
