#include "hosts/plugin/window/session.h"

#include <fmt/format.h>

#include <cmath>

namespace tutti::window {

Session::Session(plugin::Model& watched, Automation automation)
    : model(watched), automation_(std::move(automation)) {
    model.watch(true);
    model.look(view_);
}

Session::~Session() {
    letGoAll();
    if (grabbed_) {
        automation_.grab(*grabbed_, false);
    }
    model.watch(false);
}

void Session::look() {
    const plugin::BankId before = view_.banks.newest;
    model.look(view_);
    // Whoever opens a bank wants to hear it.
    const BankEntry* opened = view_.banks.newest != before ? entry(view_.banks.newest) : nullptr;
    if (opened != nullptr && !opened->bank->presets().empty()) {
        const banks::Preset* same = opened->bank->find(chosen().bank - opened->file.offset, chosen().program);
        choosePreset(*opened, same != nullptr ? *same : opened->bank->presets().front());
    }
}

const BankEntry* Session::entry(plugin::BankId id) const noexcept {
    const auto found = std::ranges::find(view_.banks.entries, id, &BankEntry::id);
    return found != view_.banks.entries.end() ? &*found : nullptr;
}

const banks::Preset* Session::presetOf(int number) const noexcept {
    const plugin::ChannelView& shown = view_.channels[number];
    const BankEntry* from = entry(shown.from);
    return from != nullptr && shown.preset < from->bank->presets().size()
               ? &from->bank->presets()[shown.preset]
               : nullptr;
}

void Session::send(const Edit& edit) {
    plugin::ChannelView& shown = view_.channels[edit.channel];
    if (edit.kind == Edit::Kind::Controller) {
        shown.controllers[edit.number] = edit.value;
    } else if (edit.kind == Edit::Kind::Registered) {
        shown.registered[edit.number] = edit.value;
    } else if (edit.kind == Edit::Kind::Mute || edit.kind == Edit::Kind::Solo) {
        (edit.kind == Edit::Kind::Mute ? shown.mute : shown.solo) = edit.value != 0;
    } else if (edit.kind == Edit::Kind::Keyswitch) {
        shown.keyswitch = edit.number;
    }
    model.send(edit);
    if (edit.kind != Edit::Kind::Note && edit.kind != Edit::Kind::Silence) {
        model.changed = true;
    }
}

void Session::choosePreset(const BankEntry& entry, const banks::Preset& preset) {
    const std::int64_t bank = std::int64_t{preset.bank} + entry.file.offset;
    if (bank < 0 || bank > midi::kHighestBank || preset.program > midi::kHighestValue) {
        return model.banks().tell(
            {fmt::format("{}: MIDI has no bank {} with a program {}, so {} cannot be chosen",
                         printable(entry.source), bank, preset.program, preset.name),
             true});
    }
    plugin::ChannelView& shown = view_.channels[channel];
    shown.from = entry.id;
    shown.preset = &preset - entry.bank->presets().data();
    send({Edit::Kind::Preset, channel, static_cast<int>(bank), preset.program, entry.id});
}

void Session::controllerDial(Ui& ui, Turn (*widget)(Ui&, const Rect&, const Dial&), const Rect& rect,
                             Dial dial, int number, int controller, int initial) {
    constexpr double kTop = midi::kHighestValue;
    const int value = view_.channels[number].controllers[controller];
    if (dial.value.empty()) {
        dial.value = dial.centred ? signedText(value - initial) : std::to_string(value);
    }
    dial.position = value / kTop;
    dial.initial = initial / kTop;
    dial.step = 1 / kTop;
    dial.about = fmt::format("MIDI controller {}", controller);
    if (const std::optional<double> position = widget(ui, rect, dial).position) {
        send({Edit::Kind::Controller, number, controller, static_cast<int>(std::lround(*position * kTop))});
    }
}

void Session::setControl(std::size_t index, const Turn& turn) {
    if (turn.began) {
        grabbed_ = index;
        automation_.grab(index, true);
    }
    if (turn.position) {
        view_.controls[index] = static_cast<float>(*turn.position);
        model.setControl(index, view_.controls[index]);
        automation_.move(index, view_.controls[index]);
    }
    if (turn.ended) {
        grabbed_.reset();
        automation_.grab(index, false);
    }
}

plugin::BankList& Session::changeBanks() {
    model.changed = true;
    return model.banks();
}

void Session::open(const std::string& path, plugin::BankId replacing) {
    // A file that is on the stack is read again, as after editing an SFZ.
    const auto same = std::ranges::find(view_.banks.entries, path, &BankEntry::source);
    changeBanks().open(path, replacing == 0 && same != view_.banks.entries.end() ? same->id : replacing);
}

void Session::hold(int holder, int key, int velocity) {
    const auto held = std::ranges::find(held_, holder, &Held::holder);
    if (held == held_.end() || held->key != key) {
        letGo(holder);
        held_.push_back({holder, channel, key});
        send({Edit::Kind::Note, channel, key, velocity});
    }
}

void Session::letGo(int holder) {
    if (const auto held = std::ranges::find(held_, holder, &Held::holder); held != held_.end()) {
        send({Edit::Kind::Note, held->channel, held->key, 0});
        held_.erase(held);
    }
}

void Session::letGoAll() {
    while (!held_.empty()) {
        letGo(held_.back().holder);
    }
}

std::string nameOf(const BankEntry& entry) {
    return entry.source.empty() ? "The system's bank"
                                : std::filesystem::path(entry.source).filename().string();
}

std::string keyName(int key) {
    constexpr const char* kNames[] = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    return fmt::format("{}{}", kNames[key % 12], key / 12 - 1);
}

std::string signedText(int value, std::string_view unit) {
    return fmt::format("{}{}{}{}",
                       value > 0   ? "+"
                       : value < 0 ? "−"
                                   : "",
                       std::abs(value), unit.empty() ? "" : " ", unit);
}

}  // namespace tutti::window
