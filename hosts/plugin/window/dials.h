// Widgets for a value in a range, and the meter.
#pragma once

#include "hosts/plugin/window/ui.h"

namespace tutti::window {

/// Positions are from 0 to 1.
struct Dial {
    std::string name;
    std::string label;
    std::string value;
    double position = 0;
    /// Where a double click or Delete returns it.
    double initial = 0;
    /// How far an arrow key moves it, either way.
    double step = 0.01;
    /// Whether it is lit from its initial position, and not from its start.
    bool centred = false;
    /// For one that has no effect at present.
    bool dimmed = false;
    Ui::Focus focus = Ui::Focus::ByTab;
    /// Follows its name and value in the hint.
    std::string about;
};

/// A drag begins, moves and ends in passes of its own, and a key does all three at once.
struct Turn {
    bool began = false;
    std::optional<double> position;
    bool ended = false;
};

inline constexpr float kKnobHeight = 72;

Turn knob(Ui& ui, const Rect& rect, const Dial& dial);
/// It shows neither label nor value, but for its hint.
Turn slider(Ui& ui, const Rect& rect, const Dial& dial);
/// From -60 dB to full scale, which is a `peak` of 1.
void meter(Ui& ui, const Rect& rect, float peak);

}  // namespace tutti::window
