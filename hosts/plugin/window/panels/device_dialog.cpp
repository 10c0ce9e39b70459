#include "hosts/plugin/window/panels/device_dialog.h"

namespace tutti::window {

using Choice = plugin::Devices::Choice;

DeviceDialog::DeviceDialog(Ui& ui, plugin::Devices& devices) : devices_(devices) {
    refresh();
    ui.focus(columns_[0].title);
}

void DeviceDialog::refresh() {
    for (Column& column : columns_) {
        column.choices = devices_.list(column.kind);
        const auto chosen = std::ranges::find_if(column.choices, &Choice::chosen);
        column.cursor =
            chosen != column.choices.end() ? static_cast<int>(chosen - column.choices.begin()) : -1;
    }
}

void DeviceDialog::showColumn(Ui& ui, Session& session, Column& column, Rect rect) {
    ui.text(rect.cutTop(kControlHeight).inset(8, 0), column.title, kDimInk);
    const auto showRow = [&](int index, Rect row) {
        const Choice& choice = column.choices[index];
        row = row.inset(8, 0);
        const Rect mark = row.cutLeft(12, 8).centred(12, 12);
        ui.add(mark, choice.chosen ? kAccent : kFaintInk, Box{6, choice.chosen ? 4.0F : 1.0F});
        ui.hint({.hovered = row.contains(ui.pointer())}, choice.label);
        ui.text(row, choice.label);
    };
    const bool clicks = ui.input().kind == Input::Kind::Press;
    const List::Result result = column.list.show(ui, column.title, rect,
                                                 {.count = static_cast<int>(column.choices.size()),
                                                  .chosen = column.cursor,
                                                  .show = showRow,
                                                  .height = 26});
    column.cursor = result.chosen.value_or(column.cursor);
    if ((clicks ? result.chosen.has_value() : result.confirmed) && column.cursor >= 0) {
        session.model.banks().dismiss();
        devices_.choose(column.kind, column.choices[column.cursor]);
        hasChosen_ = true;
        refresh();
    }
}

bool DeviceDialog::show(Ui& ui, Session& session, const Rect& area) {
    auto [head, body] = frame(ui, area, "Devices");
    Rect foot = body.cutBottom(32, kGap);
    showColumn(ui, session, columns_[0], body.cutLeft(body.width / 2, kGap));
    showColumn(ui, session, columns_[1], body);
    const bool done =
        button(ui, "Done", foot.cutRight(88, 8).inset(0, 2), {.lit = kAccent}) || ui.take(Key::Escape);
    if (button(ui, "Look again", foot.cutRight(88, kGap).inset(0, 2))) {
        refresh();
    }
    const plugin::Notice& notice = session.view().banks.notice;
    const bool failed = hasChosen_ && notice.isError;
    ui.text(foot,
            notice.isError      ? notice.text
            : ui.hint().empty() ? devices_.summary()
                                : ui.hint(),
            failed ? kAlarm : kDimInk, {.size = 11, .lines = 2});
    return !done;
}

}  // namespace tutti::window
