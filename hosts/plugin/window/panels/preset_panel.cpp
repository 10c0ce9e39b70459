#include "hosts/plugin/window/panels/preset_panel.h"

#include <fmt/format.h>

#include "hosts/plugin/window/buttons.h"
#include "hosts/plugin/window/panels/piano.h"

namespace tutti::window {
namespace {

std::string numbersOf(const BankEntry& entry, const banks::Preset& preset) {
    return fmt::format("{:03}-{:03}", std::int64_t{preset.bank} + entry.file.offset, preset.program);
}

}  // namespace

bool matchesWords(std::string_view text, std::string_view query) {
    const std::string lower = lowerCase(text);
    for (std::size_t start = 0, end = 0; start < query.size(); start = end + 1) {
        end = std::min(query.find(' ', start), query.size());
        if (lower.find(lowerCase(query.substr(start, end - start))) == std::string::npos) {
            return false;
        }
    }
    return true;
}

void PresetPanel::search(const plugin::BankList::Listing& banks) {
    revision_ = banks.revision;
    matches_.clear();
    for (std::size_t place = banks.entries.size(); place-- > 0;) {
        const BankEntry& entry = banks.entries[place];
        // With one bank, its name would only make every preset match.
        const std::string file = banks.entries.size() > 1 ? nameOf(entry) : "";
        for (const banks::Preset& preset : entry.bank->presets()) {
            const char* kind = preset.bank == banks::kDrumBank ? "drums kit" : "";
            if (matchesWords(fmt::format("{} {} {} {}", preset.name, numbersOf(entry, preset), kind, file),
                             field_.text())) {
                matches_.push_back({place, &preset});
            }
        }
    }
    list_.reveal();
}

void PresetPanel::show(Ui& ui, Session& session, const Rect& rect) {
    const plugin::BankList::Listing& banks = session.view().banks;
    auto [head, body] = card(ui, rect, "Presets");
    ui.text(head, fmt::format("for channel {}", session.channel + 1), kDimInk,
            {.size = 10.5F, .align = Align::Right});
    if (ui.takeShortcut("f")) {
        ui.focus("Search");
        field_.selectAll();
    }
    TextField::Result typed = field_.show(ui, "Search", body.cutTop(28, 6), "Search (Ctrl+F)");
    if (typed.focused && ui.take(Key::Escape)) {
        field_.text().empty() ? ui.focus(Piano::kName) : field_.set("");
        typed.changed = true;
    }
    if (typed.changed || revision_ != banks.revision) {
        search(banks);
    }

    const auto playing =
        std::ranges::find_if(matches_, [&, preset = session.presetOf(session.channel)](const Match& match) {
            return match.preset == preset && banks.entries[match.entry].id == session.chosen().from;
        });
    const int chosen = playing != matches_.end() ? static_cast<int>(playing - matches_.begin()) : -1;
    const auto showRow = [&](int index, Rect row) {
        const auto& [place, preset] = matches_[index];
        const BankEntry& entry = banks.entries[place];
        ui.hint({.hovered = ui.pointsAt(row) && body.contains(ui.pointer())},
                fmt::format("{}, from {}", preset->name, nameOf(entry)));
        // A line where one bank's presets end and the next one's begin.
        ui.box({row.x + 8, row.y, row.width - 16, 1},
               index > 0 && matches_[index - 1].entry != place ? kTrack : 0);
        row = row.inset(8, 0);
        ui.text(row.cutRight(54), numbersOf(entry, *preset), kFaintInk,
                {.size = 10.5F, .align = Align::Right});
        ui.text(row, preset->name, index == chosen ? kAccent : kInk);
    };
    body = body.inset(-4, 0);
    const List::Result result = list_.show(ui, "Presets", body,
                                           {.count = static_cast<int>(matches_.size()),
                                            .chosen = chosen,
                                            .show = showRow,
                                            .steered = typed.focused});
    if (matches_.empty()) {
        return ui.text(body.cutTop(60),
                       field_.text().empty() ? "Open a bank, or drop one here" : "No preset matches", kDimInk,
                       {.align = Align::Centre});
    }
    if (result.chosen || result.confirmed) {
        const Match& match = matches_[result.chosen.value_or(std::max(chosen, 0))];
        session.choosePreset(banks.entries[match.entry], *match.preset);
    }
    if (result.confirmed) {
        ui.focus(Piano::kName);
    }
}

}  // namespace tutti::window
