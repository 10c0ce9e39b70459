// Widgets that are clicked, and what holds them. Each returns whether it was clicked in this pass.
#pragma once

#include <span>

#include "hosts/plugin/window/ui.h"

namespace tutti::window {

inline constexpr Type kCaption{.size = 10.5F};
inline constexpr Type kCentredCaption{.size = 10.5F, .align = Align::Centre};
inline constexpr Type kHeading{.size = 12.5F, .bold = true};

struct Card {
    /// Beside its title.
    Rect head;
    Rect body;
};

Card card(Ui& ui, const Rect& rect, std::string_view title);

struct ButtonLook {
    /// The name, unless this is given.
    std::string label;
    std::string hint;
    /// Its colour while it is on.
    std::optional<Colour> lit;
    float size = 11.5F;
    Ui::Focus focus = Ui::Focus::ByTab;
};

bool button(Ui& ui, const std::string& name, const Rect& rect, const ButtonLook& look = {});

enum class Icon { Close, Up, Down, Left, Right };

/// Its name is its hint.
bool iconButton(Ui& ui, const std::string& name, const Rect& rect, Icon icon,
                Ui::Focus focus = Ui::Focus::ByTab);
bool toggle(Ui& ui, const std::string& name, const Rect& rect, bool on, std::string hint);
/// One of several, side by side. Returns a new choice.
std::optional<int> segments(Ui& ui, const std::string& name, const Rect& rect,
                            std::span<const std::string_view> labels, int chosen, std::string hint = {});

}  // namespace tutti::window
