#include "hosts/plugin/window/panels/header.h"

#include <fmt/format.h>

#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

void readout(Ui& ui, const Rect& rect, std::string_view label, const std::string& value, Colour colour) {
    Rect rest = rect.centred(rect.width, 32);
    ui.text(rest.cutTop(18), value, colour, {.size = 13, .align = Align::Right});
    ui.text(rest, label, kFaintInk, {.size = 10, .align = Align::Right});
}

void emblem(Ui& ui, const Rect& rect) {
    // Organ pipes, as on the program's icon.
    float left = rect.x;
    for (const float height : {10.0F, 16.0F, 22.0F, 16.0F, 10.0F}) {
        ui.box({left, rect.centre().y + 11 - height, 3, height}, kAccent, 1.5F);
        left += 5;
    }
}

}  // namespace

Rect showHeader(Ui& ui, Session& session, Rect rect, Wish& wish) {
    const Snapshot& sound = session.view().sound;
    emblem(ui, rect.cutLeft(32));
    ui.text(rect.cutLeft(76), "Tutti", kInk, {.size = 20, .bold = true});
    if (session.model.devices() != nullptr) {
        wish.devices |= button(ui, "Devices", rect.cutRight(76, 8).centred(76, 26),
                               {.label = "Devices…", .hint = "Choose where sound goes and MIDI comes from"});
    }
    if (button(ui, "Silence", rect.cutRight(64, 16).centred(64, 26), {.hint = "End all notes at once"})) {
        session.send({Edit::Kind::Silence});
    }
    Rect meters = rect.cutRight(110, 16).centred(110, 13);
    meter(ui, meters.cutTop(5, 3), sound.peak[0]);
    meter(ui, meters, sound.peak[1]);
    readout(ui, rect.cutRight(48), "load", fmt::format("{:.0f} %", 100 * sound.load),
            sound.load > 0.8F ? kAlarm : kInk);
    readout(ui, rect.cutRight(44, 16), "voices", std::to_string(sound.voices.size()), kInk);
    return rect;
}

void showMessage(Ui& ui, Session& session, Rect rect, Wish& wish) {
    const plugin::BankList::Listing& banks = session.view().banks;
    const auto lost =
        std::ranges::find_if(banks.entries, [](const BankEntry& entry) { return !entry.fault.empty(); });
    const bool noticed = !banks.notice.text.empty();
    if (!noticed && lost == banks.entries.end()) {
        return ui.text(rect.inset(kPadding, 0), ui.hint(), kDimInk, {.size = 11.5F});
    }
    rect = rect.centred(rect.width, 38);
    ui.box(rect, faded(!noticed || banks.notice.isError ? kAlarm : kAccent, 0.17F), 6);
    rect = rect.inset(8, 0);
    std::string message = banks.notice.text;
    if (noticed) {
        if (iconButton(ui, "Dismiss", rect.cutRight(22, 6).centred(22, 22), Icon::Close) ||
            ui.take(Key::Escape)) {
            session.model.banks().dismiss();
        }
    } else {
        message = lost->file.path.empty() ? lost->fault : lost->fault + ". The settings are kept for it.";
        if (button(ui, "Locate", rect.cutRight(76, 8).centred(76, 24), {.label = "Locate…", .lit = kAlarm})) {
            wish.file = lost->id;
        }
    }
    ui.text(rect.inset(4, 0), message, kInk, {.size = 11.5F, .keepsEnd = true, .lines = 2});
}

}  // namespace tutti::window
