#pragma once

#include <functional>

#include "hosts/plugin/window/ui.h"

namespace tutti::window {

/// Rows that scroll, one of which may be chosen.
class List {
public:
    struct Rows {
        int count = 0;
        /// -1 for none.
        int chosen = -1;
        /// Shows one, over its background. It may hold widgets.
        std::function<void(int index, Rect rect)> show;
        float height = 22;
        /// Whether it takes the arrow keys although another widget has the focus.
        bool steered = false;
    };

    struct Result {
        std::optional<int> chosen;
        /// By a double click or Enter.
        bool confirmed = false;
        bool focused = false;
    };

    Result show(Ui& ui, const std::string& name, Rect rect, const Rows& rows);
    /// Scrolls to the chosen row, or else to the top, as it also does whenever another is chosen.
    void reveal() noexcept { revealed_.reset(); }

private:
    void scrollBar(Ui& ui, const std::string& name, const Rect& rect, float total);

    float scroll_ = 0;
    std::optional<int> revealed_;
};

}  // namespace tutti::window
