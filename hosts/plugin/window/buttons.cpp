#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

bool isClicked(Ui& ui, const Ui::Touch& touch) {
    // After a click of the pointer, the space bar is still the host's.
    return (touch.released && touch.hovered) ||
           (touch.focused && (ui.take(Key::Enter) || (ui.showsFocus() && ui.take(Key::Space))));
}

std::vector<Point> pointsOf(Icon icon) {
    switch (icon) {
    case Icon::Close:
        return {{-3.5, -3.5}, {3.5, 3.5}, {0, 0}, {3.5, -3.5}, {-3.5, 3.5}};
    case Icon::Up:
        return {{-4, 2}, {0, -2}, {4, 2}};
    case Icon::Down:
        return {{-4, -2}, {0, 2}, {4, -2}};
    case Icon::Left:
        return {{2, -4}, {-2, 0}, {2, 4}};
    default:
        return {{-2, -4}, {2, 0}, {-2, 4}};
    }
}

}  // namespace

Card card(Ui& ui, const Rect& rect, std::string_view title) {
    ui.box(rect, kCard, 8);
    Rect body = rect.inset(kPadding, 8);
    const Rect head = body.cutTop(kControlHeight, 4);
    ui.text(head, title, kInk, kHeading);
    return {head, body};
}

bool button(Ui& ui, const std::string& name, const Rect& rect, const ButtonLook& look) {
    const Ui::Touch touch = ui.touch(name, rect, look.focus);
    const float radius = std::min(5.0F, rect.height / 4);
    ui.box(rect, look.lit.value_or(touch.hovered ? kTrack : kRaised), radius);
    ui.text(rect.inset(2, 0), look.label.empty() ? name : look.label,
            look.lit                       ? kBackground
            : rect.height < kControlHeight ? kDimInk
                                           : kInk,
            {.size = look.size, .bold = look.lit.has_value(), .align = Align::Centre});
    ui.ring(touch, rect.inset(-2, -2), radius + 2);
    ui.hint(touch, look.hint);
    return isClicked(ui, touch);
}

bool iconButton(Ui& ui, const std::string& name, const Rect& rect, Icon icon, Ui::Focus focus) {
    const Ui::Touch touch = ui.touch(name, rect, focus);
    ui.box(rect, touch.hovered ? kTrack : 0, 4);
    ui.add(rect, touch.hovered ? kInk : kDimInk, Stroke{pointsOf(icon), 1.4F});
    ui.ring(touch, rect, 4);
    ui.hint(touch, name);
    return isClicked(ui, touch);
}

bool toggle(Ui& ui, const std::string& name, const Rect& rect, bool on, std::string hint) {
    const Ui::Touch touch = ui.touch(name, rect);
    const Rect track = rect.centred(30, 16);
    ui.box(track, on ? kAccent : kTrack, 8);
    ui.box({track.x + (on ? 16 : 2), track.y + 2, 12, 12},
           on              ? kBackground
           : touch.hovered ? kInk
                           : kDimInk,
           6);
    ui.ring(touch, track.inset(-3, -3), 11);
    ui.hint(touch, std::move(hint));
    return isClicked(ui, touch);
}

std::optional<int> segments(Ui& ui, const std::string& name, const Rect& rect,
                            std::span<const std::string_view> labels, int chosen, std::string hint) {
    const Ui::Touch touch = ui.touch(name, rect);
    const auto count = static_cast<int>(labels.size());
    int wanted = chosen;
    ui.box(rect, kBackground, 5);
    Rect rest = rect.inset(2, 2);
    const float width = rest.width / static_cast<float>(count);
    for (int index = 0; index < count; ++index) {
        const Rect cell = rest.cutLeft(width);
        const bool hovered = touch.hovered && cell.inset(0, -2).contains(ui.pointer());
        wanted = hovered && touch.pressed ? index : wanted;
        ui.box(cell, index == chosen ? kTrack : 0, 4);
        ui.text(cell, labels[index], index == chosen || hovered ? kInk : kDimInk, kCentredCaption);
    }
    if (touch.focused) {
        wanted =
            std::clamp(wanted + (ui.take(Key::Right) ? 1 : 0) - (ui.take(Key::Left) ? 1 : 0), 0, count - 1);
    }
    ui.ring(touch, rect.inset(-2, -2), 7);
    ui.hint(touch, std::move(hint));
    return wanted != chosen ? std::optional(wanted) : std::nullopt;
}

}  // namespace tutti::window
