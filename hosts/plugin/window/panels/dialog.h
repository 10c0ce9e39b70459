#pragma once

#include "hosts/plugin/window/buttons.h"
#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// A card over the rest of the window, which waits meanwhile.
class Dialog {
public:
    virtual ~Dialog() = default;
    /// False once it is done.
    virtual bool show(Ui& ui, Session& session, const Rect& area) = 0;

protected:
    static Card frame(Ui& ui, const Rect& area, std::string_view title) {
        const Rect rect = area.centred(720, std::min(area.height - 120, 620.0F));
        ui.box(area, faded(0x000000FF, 0.6F));
        ui.box(rect.inset(-7, -7), kTrack, 11);
        ui.box(rect.inset(-6, -6), kCard, 10);
        return card(ui, rect, title);
    }
};

}  // namespace tutti::window
