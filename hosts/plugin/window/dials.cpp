#include "hosts/plugin/window/dials.h"

#include <cmath>

#include "base/within.h"
#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

std::optional<double> keyedPosition(Ui& ui, const Dial& dial) {
    const double page = std::max(dial.step, 0.1);
    const std::pair<Key, double> keys[] = {{Key::Up, dial.position + dial.step},
                                           {Key::Right, dial.position + dial.step},
                                           {Key::Down, dial.position - dial.step},
                                           {Key::Left, dial.position - dial.step},
                                           {Key::PageUp, dial.position + page},
                                           {Key::PageDown, dial.position - page},
                                           {Key::Home, 0},
                                           {Key::End, 1},
                                           {Key::Delete, dial.initial},
                                           {Key::Backspace, dial.initial}};
    return ui.takeAny(keys);
}

/// `travel` is the drag that takes it from end to end.
Turn adjust(Ui& ui, const Ui::Touch& touch, const Dial& dial, Point travel) {
    const Input& input = ui.input();
    Turn turn{.began = touch.pressed, .ended = touch.released};
    if (touch.pressed) {
        ui.drag = {input.at, input.doubled ? dial.initial : dial.position};
        turn.position = input.doubled ? std::optional(dial.initial) : std::nullopt;
    } else if (touch.held && input.kind == Input::Kind::Move) {
        const double moved = travel.x != 0 ? (input.at.x - ui.drag.from.x) / travel.x
                                           : (input.at.y - ui.drag.from.y) / travel.y;
        ui.drag = {input.at, std::clamp(ui.drag.value + moved * (input.shift ? 0.15 : 1), 0.0, 1.0)};
        turn.position = ui.drag.value;
    } else if (!touch.held) {
        if (touch.hovered && ui.take(Input::Kind::Wheel)) {
            turn.position = dial.position + input.notches * std::max(dial.step, input.shift ? 0 : 0.03);
        } else if (touch.focused) {
            turn.position = keyedPosition(ui, dial);
        }
        turn.began = turn.ended = turn.position.has_value();
    }
    if (turn.position) {
        turn.position = std::clamp(*turn.position, 0.0, 1.0);
    }
    ui.hint(touch, dial.name + ": " + dial.value + (dial.about.empty() ? "" : ". " + dial.about));
    return turn;
}

}  // namespace

Turn knob(Ui& ui, const Rect& rect, const Dial& dial) {
    constexpr float kSweep = 2.36F;
    constexpr float kSize = 38;
    const auto angleOf = [](double position) { return kSweep * static_cast<float>(2 * position - 1); };
    Rect rest = rect.centred(rect.width, kKnobHeight);
    const Ui::Touch touch = ui.touch(dial.name, rest, dial.focus);
    ui.ring(touch, rest);
    ui.text(rest.cutTop(18), dial.label, dial.dimmed ? kFaintInk : kDimInk, kCentredCaption);
    const Rect face = rest.cutTop(kSize, -2).centred(kSize, kSize);
    const float angle = angleOf(dial.position);
    ui.add(face, kTrack, Arc{-kSweep, kSweep, 3});
    ui.add(face, dial.dimmed ? kFaintInk : kAccent, Arc{angleOf(dial.centred ? dial.initial : 0), angle, 3});
    ui.box(face.inset(7, 7), touch.hovered || touch.held ? kTrack : kRaised, kSize);
    const Point way{std::sin(angle), -std::cos(angle)};
    ui.add(face, dial.dimmed ? kFaintInk : kInk,
           Stroke{{{4 * way.x, 4 * way.y}, {9.5F * way.x, 9.5F * way.y}}, 2});
    ui.text(rest, dial.value, dial.dimmed ? kFaintInk : kInk, kCentredCaption);
    return adjust(ui, touch, dial, {0, -170});
}

Turn slider(Ui& ui, const Rect& rect, const Dial& dial) {
    constexpr float kThumb = 9;
    const Ui::Touch touch = ui.touch(dial.name, rect, dial.focus);
    const Rect track = rect.centred(rect.width - kThumb, 3);
    const float at = track.width * static_cast<float>(dial.position);
    const float from = dial.centred ? track.width * static_cast<float>(dial.initial) : 0;
    const bool lit = !dial.dimmed || touch.hovered || touch.held;
    ui.box(track, kTrack, 2);
    ui.box({track.x + std::min(at, from), track.y, std::abs(at - from), track.height},
           lit ? kAccent : kFaintInk, 2);
    ui.box(Rect{track.x + at, track.y, 0, track.height}.centred(kThumb, kThumb), lit ? kInk : kFaintInk,
           kThumb);
    ui.ring(touch, rect.inset(-2, 1), 4);
    return adjust(ui, touch, dial, {std::max(track.width, 100.0F), 0});
}

void meter(Ui& ui, const Rect& rect, float peak) {
    constexpr float kDecibels = 60;
    const float share = within(1 + 20 * std::log10(peak) / kDecibels, 0, 1);
    ui.box(rect, kRaised, 2);
    ui.box({rect.x, rect.y, std::round(share * rect.width), rect.height}, peak > 1 ? kAlarm : kSound, 2);
}

}  // namespace tutti::window
