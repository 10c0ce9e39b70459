#include "hosts/plugin/window/panels/sound_panel.h"

#include <fmt/format.h>

#include <cmath>

#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

struct SoundKnob {
    /// On the first of a group.
    const char* group;
    const char* label;
    const char* name;
    int controller;
};

constexpr SoundKnob kSoundKnobs[] = {
    {"Envelope", "Attack", "Attack", midi::cc::kAttackTime},
    {nullptr, "Decay", "Decay", midi::cc::kDecayTime},
    {nullptr, "Release", "Release", midi::cc::kReleaseTime},
    {"Filter", "Cutoff", "Cutoff", midi::cc::kBrightness},
    {nullptr, "Resonance", "Resonance", midi::cc::kResonance},
    {"Vibrato", "Rate", "Vibrato rate", midi::cc::kVibratoRate},
    {nullptr, "Depth", "Vibrato depth", midi::cc::kVibratoDepth},
    {nullptr, "Delay", "Vibrato delay", midi::cc::kVibratoDelay},
};

/// It goes `reach` units either way, of `perUnit` each in the parameter's 14 bits.
void tuningKnob(Ui& ui, Session& session, const Rect& rect, const char* label, midi::Rpn rpn, int reach,
                double perUnit, const char* unit) {
    const auto units =
        static_cast<int>(std::lround((session.chosen().registered[rpn] - midi::cc::kWideCentre) / perUnit));
    const Turn turn = knob(ui, rect,
                           {.name = label,
                            .label = label,
                            .value = signedText(units, unit),
                            .position = std::clamp(0.5 + 0.5 * units / reach, 0.0, 1.0),
                            .initial = 0.5,
                            .step = 0.5 / reach,
                            .centred = true,
                            .about = fmt::format("MIDI RPN {}", int{rpn})});
    if (turn.position) {
        const double value = midi::cc::kWideCentre + perUnit * std::round((2 * *turn.position - 1) * reach);
        session.send(
            {Edit::Kind::Registered, session.channel, rpn,
             std::min(static_cast<int>(std::lround(value)), engine::ChannelState::kHighestRegistered)});
    }
}

void showSound(Ui& ui, Session& session, Rect body) {
    constexpr float kBetweenGroups = 16;
    const float width = (body.width - 3 * kBetweenGroups) / (std::size(kSoundKnobs) + 2);
    const auto beginGroup = [&](const char* title, int knobs) {
        Rect line{body.x, body.y, width * static_cast<float>(knobs), 16};
        ui.text(line.cutLeft(56), title, kFaintInk, kCaption);
        ui.box(line.centred(line.width, 1), kRaised);
    };
    const auto nextPlace = [&] { return body.cutLeft(width).cutBottom(kKnobHeight); };
    for (const SoundKnob& entry : kSoundKnobs) {
        if (entry.group != nullptr) {
            body.cutLeft(&entry == kSoundKnobs ? 0 : kBetweenGroups);
            const auto* next = std::find_if(&entry + 1, std::end(kSoundKnobs),
                                            [](const SoundKnob& other) { return other.group != nullptr; });
            beginGroup(entry.group, static_cast<int>(next - &entry));
        }
        session.controllerDial(ui, knob, nextPlace(),
                               {.name = entry.name, .label = entry.label, .centred = true}, session.channel,
                               entry.controller, midi::cc::kCentre);
    }
    body.cutLeft(kBetweenGroups);
    beginGroup("Tuning", 2);
    tuningKnob(ui, session, nextPlace(), "Transpose", midi::kCoarseTuning, 24, 128, "st");
    tuningKnob(ui, session, nextPlace(), "Fine tune", midi::kFineTuning, 100, midi::cc::kWideCentre / 100.0,
               "ct");
}

/// Those that a knob can stand for.
std::vector<std::pair<int, std::string>> labelledControllers(const banks::PresetDetail& detail) {
    std::vector<std::pair<int, std::string>> labelled;
    std::ranges::copy_if(detail.controllerLabels, std::back_inserter(labelled), [](const auto& entry) {
        return engine::ChannelState::keeps(entry.first, engine::ChannelState::Scope::Whole);
    });
    return labelled;
}

}  // namespace

int SoundPanel::turnPages(Ui& ui, Rect& head, int count, int perPage) {
    const int pages = (count + perPage - 1) / perPage;
    if (pages > 1) {
        Rect place = head.cutRight(96, kGap);
        page_ += pages - (iconButton(ui, "Previous page", place.cutLeft(24), Icon::Left) ? 1 : 0);
        page_ += iconButton(ui, "Next page", place.cutRight(24), Icon::Right) ? 1 : 0;
        ui.text(place, fmt::format("{} of {}", page_ % pages + 1, pages), kDimInk, kCentredCaption);
    }
    page_ %= pages;
    return page_ * perPage;
}

void SoundPanel::showControls(Ui& ui, Session& session, Rect head, Rect body,
                              const banks::PresetDetail& detail) {
    const auto labelled = labelledControllers(detail);
    const auto count = static_cast<int>(labelled.size());
    const int perPage = static_cast<int>(body.width / 92);
    const float width = body.width / static_cast<float>(perPage);
    const int first = turnPages(ui, head, count, perPage);
    for (int index = first; index < std::min(first + perPage, count); ++index) {
        const auto& [controller, label] = labelled[index];
        session.controllerDial(ui, knob, body.cutLeft(width).inset(2, 0),
                               {.name = fmt::format("{} ({})", label, controller), .label = label},
                               session.channel, controller, static_cast<int>(detail.controllers[controller]));
    }
}

void SoundPanel::showKeyswitches(Ui& ui, Session& session, Rect head, const Rect& body,
                                 const banks::PresetDetail& detail) {
    constexpr int kRows = 3;
    std::vector<int> keys;
    for (int key = 0; key < midi::kKeys; ++key) {
        // An SFZ may reserve more keys than it uses.
        if (detail.switchKeys[key] && (detail.switchLabels.empty() || detail.switchLabels.contains(key))) {
            keys.push_back(key);
        }
    }
    const auto count = static_cast<int>(keys.size());
    const int columns = static_cast<int>(body.width / 150);
    const Point cell{(body.width + 6) / static_cast<float>(columns), body.height / kRows};
    const int first = turnPages(ui, head, std::max(count, 1), kRows * columns);
    for (int index = first; index < std::min(first + kRows * columns, count); ++index) {
        const int key = keys[index];
        const auto label = detail.switchLabels.find(key);
        const std::string text =
            keyName(key) + (label != detail.switchLabels.end() ? "  " + label->second : "");
        const auto [row, column] = std::div(index - first, columns);
        const Rect place{body.x + cell.x * static_cast<float>(column),
                         body.y + 3 + cell.y * static_cast<float>(row), cell.x - 6, kControlHeight};
        if (button(
                ui, "Keyswitch " + keyName(key), place,
                {text, text, session.chosen().keyswitch == key ? std::optional(kKeyswitch) : std::nullopt})) {
            session.send({Edit::Kind::Keyswitch, session.channel, key});
        }
    }
}

void SoundPanel::show(Ui& ui, Session& session, const Rect& rect) {
    const banks::Preset* preset = session.presetOf(session.channel);
    const banks::PresetDetail* detail = preset != nullptr ? preset->detail : nullptr;
    auto [head, body] = card(ui, rect, fmt::format("Channel {}", session.channel + 1));
    std::vector<Tab> tabs{Tab::Sound};
    std::vector<std::string_view> labels{"Sound"};
    if (detail != nullptr && !labelledControllers(*detail).empty()) {
        tabs.push_back(Tab::Controls);
        labels.emplace_back("Controls");
    }
    if (detail != nullptr && detail->switchKeys.any()) {
        tabs.push_back(Tab::Keyswitches);
        labels.emplace_back("Keyswitches");
    }
    const auto found = std::ranges::find(tabs, tab_);
    const int shown = found != tabs.end() ? static_cast<int>(found - tabs.begin()) : 0;
    if (tabs.size() > 1) {
        const Rect place = head.cutRight(88 * static_cast<float>(tabs.size()), kGap);
        if (const std::optional<int> wanted = segments(ui, "Tabs", place, labels, shown)) {
            tab_ = tabs[*wanted];
            page_ = 0;
        }
    }
    ui.text({head.x + 88, head.y, head.width - 194, head.height}, preset != nullptr ? preset->name : "",
            kAccent, {.size = kHeading.size});
    if (tabs[shown] == Tab::Controls) {
        showControls(ui, session, head, body, *detail);
    } else if (tabs[shown] == Tab::Keyswitches) {
        showKeyswitches(ui, session, head, body, *detail);
    } else {
        showSound(ui, session, body);
    }
}

}  // namespace tutti::window
