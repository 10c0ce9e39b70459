#include "hosts/plugin/window/panels/master_panel.h"

#include <fmt/format.h>

#include <cmath>

#include "hosts/plugin/control_text.h"
#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

using engine::Param;
using plugin::controlFor;
using plugin::kControls;

void controlKnob(Ui& ui, Session& session, const Rect& rect, Param id, const char* label,
                 bool dimmed = false) {
    const std::size_t index = controlFor(id);
    const engine::Parameter& control = kControls[index];
    const double value = session.view().controls[index];
    const double position = control.positionOf(value);
    const bool whole = control.type == engine::ParamType::Int;
    Turn turn = knob(ui, rect,
                     {.name = std::string(control.shortName),
                      .label = label,
                      .value = plugin::controlText(index, value),
                      .position = position,
                      .initial = control.positionOf(control.initial),
                      .step = std::max(0.01, whole ? control.positionOf(value + 1) - position : 0),
                      .dimmed = dimmed,
                      .about = std::string(plugin::summaryOf(control))});
    if (turn.position) {
        turn.position = control.valueAt(*turn.position);
    }
    session.setControl(index, turn);
}

struct EffectKnob {
    Param id;
    const char* label;
};

void showEffect(Ui& ui, Session& session, Rect rect, const char* title, Param active,
                const std::array<EffectKnob, 4>& knobs) {
    const std::size_t index = controlFor(active);
    const bool on = session.view().controls[index] != 0;
    ui.box(rect.cutTop(1), kRaised);
    rect = rect.centred(rect.width, kControlHeight + kKnobHeight);
    Rect head = rect.cutTop(kControlHeight);
    if (toggle(ui, title, head.cutRight(32), on, std::string(plugin::summaryOf(kControls[index])))) {
        session.setControl(index, {true, on ? 0 : 1, true});
    }
    ui.text(head, title, on ? kInk : kDimInk, kHeading);
    rect = rect.inset(-4, 0);
    const float width = rect.width / static_cast<float>(knobs.size());
    for (const EffectKnob& entry : knobs) {
        controlKnob(ui, session, rect.cutLeft(width), entry.id, entry.label, !on);
    }
}

}  // namespace

void showMaster(Ui& ui, Session& session, const Rect& rect) {
    Rect body = card(ui, rect, "Master").body;
    const float spare = (body.height - (3 * kKnobHeight + 3 * kControlHeight + 19)) / 6;
    Rect top = body.cutTop(kKnobHeight, spare / 2);
    const float width = top.width / 3;
    controlKnob(ui, session, top.cutLeft(width), Param::Gain, "Gain");
    controlKnob(ui, session, top.cutLeft(width), Param::Polyphony, "Polyphony");
    const bool mpe = std::ranges::any_of(session.view().channels,
                                         [](const auto& each) { return each.manager.has_value(); });
    ui.text(top.cutTop(18), "MPE", kDimInk, kCentredCaption);
    if (toggle(ui, "MPE", top.cutTop(38, -2), mpe,
               "MPE: all channels play as channel 1, each note with its own bend")) {
        session.send({Edit::Kind::Mpe, 0, 0, mpe ? 0 : 1});
        session.channel = 0;
    }
    ui.text(top, mpe ? "on" : "off", kInk, kCentredCaption);

    constexpr std::string_view kMethods[] = {"None", "Linear", "4-point", "Sinc"};
    const std::size_t index = controlFor(Param::Interpolation);
    ui.text(body.cutTop(16, 3), "Interpolation", kDimInk, kCaption);
    if (const std::optional<int> method =
            segments(ui, "Interpolation", body.cutTop(kControlHeight, 1.5F * spare), kMethods,
                     static_cast<int>(session.view().controls[index]),
                     std::string(plugin::summaryOf(kControls[index])))) {
        session.setControl(index, {true, *method, true});
    }
    showEffect(ui, session, body.cutTop(body.height / 2), "Reverb", Param::ReverbActive,
               {{{Param::ReverbRoomSize, "Room"},
                 {Param::ReverbDamp, "Damp"},
                 {Param::ReverbWidth, "Width"},
                 {Param::ReverbLevel, "Level"}}});
    showEffect(ui, session, body, "Chorus", Param::ChorusActive,
               {{{Param::ChorusVoices, "Voices"},
                 {Param::ChorusSpeed, "Speed"},
                 {Param::ChorusDepth, "Depth"},
                 {Param::ChorusLevel, "Level"}}});
}

}  // namespace tutti::window
