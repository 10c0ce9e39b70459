#pragma once

#include <chrono>

#include "hosts/plugin/window/panels/bank_panel.h"
#include "hosts/plugin/window/panels/channel_panel.h"
#include "hosts/plugin/window/panels/dialog.h"
#include "hosts/plugin/window/panels/piano.h"
#include "hosts/plugin/window/panels/preset_panel.h"
#include "hosts/plugin/window/panels/sound_panel.h"

namespace tutti::window {

/// The window's contents, which know no window system: Inputs go in, and Pictures come out.
class Editor {
public:
    static constexpr plugin::WindowSize kUsualSize{1160, 700};
    /// In less room it has to be shown smaller.
    static constexpr plugin::WindowSize kTightestSize{1080, 660};

    Editor(plugin::Model& model, Automation automation) : session_(model, std::move(automation)) {}

    void resize(float width, float height) noexcept { area_ = {0, 0, width, height}; }
    /// Fetches a new View.
    void look();
    /// False if it had no use for the input.
    bool handle(const Input& input);
    /// Lays it out, after which ui() has the picture.
    void draw() { handle({}); }
    const Ui& ui() const noexcept { return ui_; }

private:
    void showPanels(Wish& wish);
    void followDrop();

    Session session_;
    Ui ui_;
    Rect area_{0, 0, kUsualSize.width, kUsualSize.height};
    std::chrono::steady_clock::time_point looked_ = std::chrono::steady_clock::now();
    bool draggedOver_ = false;

    BankPanel banks_;
    PresetPanel presets_;
    ChannelPanel channels_;
    SoundPanel sound_;
    Piano piano_;
    std::unique_ptr<Dialog> dialog_;
};

}  // namespace tutti::window
