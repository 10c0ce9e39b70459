#pragma once

#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// What a panel asks the window to open.
struct Wish {
    /// A file, for the top of the stack (0) or in place of that bank.
    std::optional<plugin::BankId> file;
    bool devices = false;
};

/// The name, the voices, the load and the level. Returns the room that is left for showMessage().
Rect showHeader(Ui& ui, Session& session, Rect rect, Wish& wish);
/// A notice, or else a missing bank, or else the hint. So it comes after all that gives hints.
void showMessage(Ui& ui, Session& session, Rect rect, Wish& wish);

}  // namespace tutti::window
