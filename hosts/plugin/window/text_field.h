#pragma once

#include "hosts/plugin/window/ui.h"

namespace tutti::window {

/// One line that the user types.
class TextField {
public:
    struct Result {
        bool changed = false;
        bool focused = false;
    };

    /// It leaves Enter, Escape and the keys that move up and down to its caller.
    Result show(Ui& ui, const std::string& name, const Rect& rect, std::string_view prompt);

    const std::string& text() const noexcept { return text_; }
    void set(std::string_view text);
    /// What is typed next replaces it.
    void selectAll() noexcept { selected_ = !text_.empty(); }

private:
    void edit(Ui& ui);
    void insert(std::string_view typed);

    /// Valid UTF-8.
    std::string text_;
    std::size_t caret_ = 0;
    bool selected_ = false;
};

}  // namespace tutti::window
