#pragma once

#include "hosts/plugin/window/list.h"
#include "hosts/plugin/window/panels/header.h"

namespace tutti::window {

/// The stack of banks, with its top first.
class BankPanel {
public:
    static float heightFor(const plugin::View& view) noexcept;
    void show(Ui& ui, Session& session, const Rect& rect, Wish& wish);

private:
    void showRow(Ui& ui, Session& session, Rect rect, const BankEntry& entry, Wish& wish) const;

    List list_;
    plugin::BankId chosen_ = 0;
};

}  // namespace tutti::window
