#pragma once

#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// What shapes the chosen channel's sound, and on further tabs an SFZ's own controllers and keyswitches.
class SoundPanel {
public:
    static constexpr float kHeight = 134;

    void show(Ui& ui, Session& session, const Rect& rect);

private:
    enum class Tab { Sound, Controls, Keyswitches };

    /// Shows the buttons that turn pages, and returns the first of `count` things on the present one.
    int turnPages(Ui& ui, Rect& head, int count, int perPage);
    void showControls(Ui& ui, Session& session, Rect head, Rect body, const banks::PresetDetail& detail);
    void showKeyswitches(Ui& ui, Session& session, Rect head, const Rect& body,
                         const banks::PresetDetail& detail);

    Tab tab_ = Tab::Sound;
    int page_ = 0;
};

}  // namespace tutti::window
