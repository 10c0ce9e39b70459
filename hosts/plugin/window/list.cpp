#include "hosts/plugin/window/list.h"

#include <cmath>
#include <utility>

namespace tutti::window {
namespace {

std::optional<int> keyedRow(Ui& ui, const List::Rows& rows, int page) {
    const std::pair<Key, int> keys[] = {{Key::Up, rows.chosen - 1},
                                        {Key::Down, rows.chosen + 1},
                                        {Key::PageUp, rows.chosen - page},
                                        {Key::PageDown, rows.chosen + page},
                                        {Key::Home, 0},
                                        {Key::End, rows.count}};
    const std::optional<int> row = rows.count > 0 ? ui.takeAny(keys) : std::nullopt;
    return row ? std::optional(std::clamp(*row, 0, rows.count - 1)) : std::nullopt;
}

}  // namespace

void List::scrollBar(Ui& ui, const std::string& name, const Rect& rect, float total) {
    const float length = std::max(rect.height * rect.height / total, std::min(28.0F, rect.height / 2));
    const float perUnit = (total - rect.height) / (rect.height - length);
    const Ui::Touch touch = ui.touch(name + " scroll bar", rect, Ui::Focus::Never);
    const float along = ui.pointer().y - rect.y;
    if (touch.pressed) {
        const float onThumb = along - scroll_ / perUnit;
        ui.drag.value = onThumb >= 0 && onThumb < length ? onThumb : length / 2;
    }
    if (touch.held) {
        scroll_ =
            std::clamp((along - static_cast<float>(ui.drag.value)) * perUnit, 0.0F, total - rect.height);
    }
    ui.box({rect.right() - 4, rect.y + scroll_ / perUnit, 4, length},
           touch.hovered || touch.held ? kDimInk : kTrack, 2);
}

List::Result List::show(Ui& ui, const std::string& name, Rect rect, const Rows& rows) {
    const float total = rows.height * static_cast<float>(rows.count);
    const float chosenTop = rows.height * static_cast<float>(rows.chosen);
    if (const std::optional<int> before = std::exchange(revealed_, rows.chosen); !before) {
        scroll_ = chosenTop - rows.height * std::floor(rect.height / rows.height / 2);
    } else if (before != rows.chosen && rows.chosen >= 0) {
        scroll_ = std::min(std::max(scroll_, chosenTop + rows.height - rect.height), chosenTop);
    }
    if (rect.contains(ui.pointer()) && ui.take(Input::Kind::Wheel)) {
        scroll_ -= 3 * rows.height * static_cast<float>(ui.input().notches);
    }
    scroll_ = std::clamp(scroll_, 0.0F, std::max(total - rect.height, 0.0F));
    if (total > rect.height) {
        scrollBar(ui, name, rect.cutRight(10), total);
    }

    const Rect outer = ui.clipTo(rect);
    const int pointed = static_cast<int>((ui.pointer().y - rect.y + scroll_) / rows.height);
    for (int index = static_cast<int>(scroll_ / rows.height); index < rows.count; ++index) {
        const Rect row{rect.x, rect.y + rows.height * static_cast<float>(index) - scroll_, rect.width,
                       rows.height};
        if (row.y >= rect.bottom()) {
            break;
        }
        const bool hovered = index == pointed && ui.pointsAt(rect);
        ui.box(row, index == rows.chosen ? faded(kAccent, 0.16F) : hovered ? kHover : 0, 4);
        rows.show(index, row);
    }
    ui.clipTo(outer);

    // After its rows, so that their widgets get a click first.
    const Ui::Touch touch = ui.touch(name, rect);
    ui.ring(touch, rect.inset(-2, -2));
    Result result{.focused = touch.focused};
    if (touch.pressed && pointed < rows.count) {
        result.chosen = pointed;
        result.confirmed = ui.input().doubled;
    } else if (touch.focused || rows.steered) {
        result.chosen = keyedRow(ui, rows, static_cast<int>(rect.height / rows.height));
        result.confirmed = ui.take(Key::Enter);
    }
    return result;
}

}  // namespace tutti::window
