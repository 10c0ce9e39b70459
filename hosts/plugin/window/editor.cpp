#include "hosts/plugin/window/editor.h"

#include <utility>

#include "hosts/plugin/window/panels/device_dialog.h"
#include "hosts/plugin/window/panels/file_dialog.h"
#include "hosts/plugin/window/panels/master_panel.h"

namespace tutti::window {

void Editor::look() {
    const auto now = std::chrono::steady_clock::now();
    session_.look();
    channels_.follow(session_.view(),
                     std::chrono::duration<double>(now - std::exchange(looked_, now)).count());
}

void Editor::showPanels(Wish& wish) {
    Rect rest = area_.inset(kPadding, 0);
    const Rect message = showHeader(ui_, session_, rest.cutTop(52).inset(4, 0), wish);
    rest.cutBottom(kPadding);
    const Rect keys = rest.cutBottom(Piano::kHeight, kGap);
    Rect left = rest.cutLeft(std::clamp(0.225F * rest.width, 250.0F, 360.0F), kGap);
    const Rect sound = rest.cutBottom(SoundPanel::kHeight, kGap);
    const Rect master = rest.cutRight(std::clamp(0.21F * area_.width, 244.0F, 300.0F), kGap);

    banks_.show(ui_, session_, left.cutTop(BankPanel::heightFor(session_.view()), kGap), wish);
    presets_.show(ui_, session_, left);
    channels_.show(ui_, session_, rest);
    sound_.show(ui_, session_, sound);
    showMaster(ui_, session_, master);
    piano_.show(ui_, session_, keys);
    showMessage(ui_, session_, message, wish);
}

void Editor::followDrop() {
    if (ui_.take(Input::Kind::Drop)) {
        const std::vector<BankEntry>& entries = session_.view().banks.entries;
        for (const std::string& file : ui_.input().files) {
            // One with the name of a missing bank is that bank.
            const auto lost = std::ranges::find_if(entries, [&](const BankEntry& entry) {
                return !entry.fault.empty() && nameOf(entry) == std::filesystem::path(file).filename();
            });
            session_.open(file, lost != entries.end() ? lost->id : 0);
        }
        dialog_.reset();
        draggedOver_ = false;
    }
    draggedOver_ = ui_.take(Input::Kind::DragOver) || (draggedOver_ && !ui_.take(Input::Kind::DragOff));
    if (draggedOver_) {
        ui_.box(area_, faded(kBackground, 0.8F));
        ui_.add(area_.inset(16, 16), kAccent, Box{12, 2});
        ui_.text(area_, "Drop to add the bank", kInk, {.size = 20, .align = Align::Centre});
    }
}

bool Editor::handle(const Input& input) {
    Wish wish;
    ui_.begin(input, area_);
    ui_.box(area_, kBackground);
    ui_.enable(dialog_ == nullptr);
    showPanels(wish);
    ui_.enable(true);
    if (dialog_ != nullptr && !dialog_->show(ui_, session_, area_)) {
        dialog_.reset();
        ui_.focus(Piano::kName);
    }
    followDrop();
    ui_.end();
    if (wish.file) {
        dialog_ = std::make_unique<FileDialog>(ui_, session_, *wish.file);
    } else if (wish.devices) {
        dialog_ = std::make_unique<DeviceDialog>(ui_, *session_.model.devices());
    }
    return ui_.input().kind == Input::Kind::None;
}

}  // namespace tutti::window
