#include <array>
#include <cmath>

#include "base/printable.h"
#include "hosts/shell/topics.h"
#include "hosts/shell/words.h"

namespace tutti::shell {
namespace {

using engine::Param;

/// The group of effects that a command names before its value, or all.
int groupOf(const Call& call) {
    if (call.size() != 1 && call.size() != 2) {
        call.fail("needs 1 or 2 arguments");
    }
    const int last = call.synth().effectGroups() - 1;
    const std::optional<int> group = call.size() == 2 ? parseWhole(call.word(0), 0, last) : kEveryGroup;
    if (!group) {
        call.fail(fmt::format("group index \"{}\" must be in range [0..{}]", printable(call.word(0)), last));
    }
    return *group;
}

void addEffectSwitch(Shell& shell, const std::string& effect, Param id) {
    const auto handler = [id](const Call& call) {
        const int group = groupOf(call);
        const std::string& word = call.arguments.back();
        if (word != "0" && word != "1" && word != "on" && word != "off") {
            call.fail(fmt::format("invalid arguments {} [0|1|on|off]", printable(word)));
        }
        call.synth().set(id, word == "1" || word == "on" ? 1 : 0, kNow, group);
    };
    shell.add({effect, effect, "on|off", "Switch the " + effect, handler, completeWords({"on", "off"})});
}

void addEffectKnob(Shell& shell, const char* name, const char* effect, const char* label, Param id) {
    const engine::Parameter& knob = engine::parameter(id);
    const auto handler = [&knob, label](const Call& call) {
        const int group = groupOf(call);
        const std::string& word = call.arguments.back();
        const std::optional<double> value = parseNumber(word);
        const bool whole = knob.type == engine::ParamType::Int;
        const std::string subject = fmt::format("{} \"{}\"", label, printable(word));
        if (!value && whole) {
            call.fail(subject + " must be a number");
        }
        if (!value || *value < knob.minimum || *value > knob.maximum) {
            call.fail(fmt::format("{0} must be in range [{1:.{3}f}..{2:.{3}f}]", subject, knob.minimum,
                                  knob.maximum, whole ? 0 : 6));
        }
        call.synth().set(knob.id, whole ? std::trunc(*value) : *value, kNow, group);
    };
    shell.add({name, effect, "value", fmt::format("Set {}, {}", knob.name, knob.range()), handler});
}

void reverbPreset(const Call& call) {
    constexpr std::array kKnobs{Param::ReverbRoomSize, Param::ReverbDamp, Param::ReverbWidth,
                                Param::ReverbLevel};
    constexpr double kPresets[][kKnobs.size()] = {{0.2, 0, 0.5, 0.9},
                                                  {0.4, 0.2, 0.5, 0.8},
                                                  {0.6, 0.4, 0.5, 0.7},
                                                  {0.8, 0.7, 0.5, 0.6},
                                                  {0.8, 1, 0.5, 0.5}};
    const int preset = call.integer(0);
    if (preset < 0 || preset >= std::ssize(kPresets)) {
        call.fail("Failed. Parameter out of range?");
    }
    for (std::size_t i = 0; i < kKnobs.size(); ++i) {
        call.synth().set(kKnobs[i], kPresets[preset][i]);
    }
}

}  // namespace

void addEffectCommands(Shell& shell) {
    addEffectSwitch(shell, "reverb", Param::ReverbActive);
    shell.add({"rev_preset", "reverb", "0..4", "Choose a room, from small to large", reverbPreset});
    addEffectKnob(shell, "rev_setroomsize", "reverb", "room size", Param::ReverbRoomSize);
    addEffectKnob(shell, "rev_setdamp", "reverb", "damp", Param::ReverbDamp);
    addEffectKnob(shell, "rev_setwidth", "reverb", "width", Param::ReverbWidth);
    addEffectKnob(shell, "rev_setlevel", "reverb", "level", Param::ReverbLevel);
    addEffectSwitch(shell, "chorus", Param::ChorusActive);
    addEffectKnob(shell, "cho_set_nr", "chorus", "nr", Param::ChorusVoices);
    addEffectKnob(shell, "cho_set_level", "chorus", "level", Param::ChorusLevel);
    addEffectKnob(shell, "cho_set_speed", "chorus", "speed", Param::ChorusSpeed);
    addEffectKnob(shell, "cho_set_depth", "chorus", "depth", Param::ChorusDepth);
}

}  // namespace tutti::shell
