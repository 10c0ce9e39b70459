#include "hosts/plugin/window/panels/bank_panel.h"

#include <fmt/format.h>

#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

constexpr float kBankRow = 36;

void showProgress(Ui& ui, Rect rect, const engine::SampleLoader::Progress& progress) {
    rect = rect.inset(8, 3);
    const std::string name = std::filesystem::path(progress.source).filename();
    Rect line = rect.cutTop(20, 2);
    ui.text(line.cutRight(40), fmt::format("{:.0f} %", 100 * progress.share), kDimInk,
            {.size = 10.5F, .align = Align::Right});
    ui.text(line, "Loading " + name, kDimInk);
    const Rect bar = rect.cutTop(3);
    ui.box(bar, kTrack, 2);
    ui.box({bar.x, bar.y, bar.width * static_cast<float>(progress.share), bar.height}, kAccent, 2);
}

}  // namespace

float BankPanel::heightFor(const plugin::View& view) noexcept {
    const std::size_t rows =
        std::clamp<std::size_t>(view.banks.entries.size(), 1, 4) + (view.banks.progress ? 1 : 0);
    return 46 + kBankRow * static_cast<float>(rows);
}

void BankPanel::showRow(Ui& ui, Session& session, Rect rect, const BankEntry& entry, Wish& wish) const {
    const std::vector<BankEntry>& entries = session.view().banks.entries;
    const bool pointed = ui.pointsAt(rect);
    const std::string name = nameOf(entry);
    ui.hint({.hovered = pointed}, entry.source);
    rect = rect.inset(4, 3);
    if (pointed || entry.id == chosen_) {
        const auto icon = [&](const std::string& deed, Icon shape) {
            return iconButton(ui, deed, rect.cutRight(20).centred(20, 22), shape,
                              entry.id == chosen_ ? Ui::Focus::ByTab : Ui::Focus::Never);
        };
        if (entries.size() > 1 && icon("Remove " + name, Icon::Close)) {
            session.changeBanks().remove(entry.id);
        }
        if (&entry != &entries.front() && icon("Move " + name + " down", Icon::Down)) {
            session.changeBanks().move(entry.id, -1);
        }
        if (&entry != &entries.back() &&
            icon("Move " + name + " up, where MIDI finds its presets first", Icon::Up)) {
            session.changeBanks().move(entry.id, 1);
        }
    }
    const bool lost = !entry.fault.empty();
    const std::size_t count = entry.bank->presets().size();
    rect.cutLeft(4);
    ui.text(rect.cutTop(16), name, lost ? kAlarm : kInk);
    if (!lost) {
        const std::string& title = entry.bank->title();
        return ui.text(
            rect,
            fmt::format("{} preset{}{}", count, count == 1 ? "" : "s", title.empty() ? "" : " · " + title),
            kFaintInk, kCaption);
    }
    const Ui::Touch touch = ui.touch("Locate " + name, rect, Ui::Focus::Never);
    ui.text(rect, "Not loaded. Locate…", touch.hovered ? kInk : kDimInk, kCaption);
    wish.file = touch.released && touch.hovered ? entry.id : wish.file;
}

void BankPanel::show(Ui& ui, Session& session, const Rect& rect, Wish& wish) {
    const plugin::BankList::Listing& banks = session.view().banks;
    auto [head, body] = card(ui, rect, "Banks");
    if (button(ui, "Open", head.cutRight(68),
               {.label = "Open…", .hint = "Add a bank (Ctrl+O), or drop one here"}) ||
        ui.takeShortcut("o")) {
        wish.file = 0;
    }
    body = body.inset(-4, 0);
    body.cutTop(2);
    if (banks.progress) {
        showProgress(ui, body.cutTop(kBankRow), *banks.progress);
    }
    const auto count = static_cast<int>(banks.entries.size());
    const auto entryAt = [&](int row) -> const BankEntry& { return banks.entries[count - 1 - row]; };
    const BankEntry* chosen = session.entry(chosen_);
    const List::Result result = list_.show(
        ui, "Banks", body,
        {.count = count,
         .chosen = chosen != nullptr ? static_cast<int>(&banks.entries.back() - chosen) : -1,
         .show = [&](int row, const Rect& place) { showRow(ui, session, place, entryAt(row), wish); },
         .height = kBankRow});
    chosen_ = result.chosen ? entryAt(*result.chosen).id : chosen_;
    if (result.confirmed && session.entry(chosen_) != nullptr) {
        wish.file = chosen_;
    }
    if (result.focused && count > 1 && ui.take(Key::Delete)) {
        session.changeBanks().remove(chosen_);
    }
}

}  // namespace tutti::window
