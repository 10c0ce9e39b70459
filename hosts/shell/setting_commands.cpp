#include <algorithm>

#include "base/printable.h"
#include "hosts/shell/fluidsynth_terms.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

using engine::Parameter;
using engine::ParamType;

std::span<const Parameter> settingsOf(const Call& call) {
    return call.shell.surroundings().settings;
}

bool namesNode(const Call& call) {
    return isSettingNode(settingsOf(call), call.word(0));
}

const Parameter* findSetting(const Call& call) {
    const auto found = std::ranges::find(settingsOf(call), call.word(0), &Parameter::name);
    return found != settingsOf(call).end() ? &*found : nullptr;
}

const Parameter& settingNamed(const Call& call) {
    const Parameter* found = findSetting(call);
    if (found == nullptr) {
        call.fail(fmt::format("no such setting '{}'.", printable(call.word(0))));
    }
    return *found;
}

std::string showNumber(const Parameter& p, double number) {
    switch (p.type) {
    case ParamType::Bool:
        return number != 0 ? "True" : "False";
    case ParamType::Float:
        return fmt::format("{:.3f}", number);
    default:
        return p.format(number);
    }
}

std::string showSetting(const Call& call, const Parameter& p) {
    const Surroundings& host = call.shell.surroundings();
    return p.type == ParamType::Text ? printable(host.textOf(p)) : showNumber(p, host.numberOf(p));
}

void setSetting(const Call& call) {
    call.require(2, "Too few arguments.");
    const std::string& name = call.word(0);
    const Parameter* p = findSetting(call);
    if (p == nullptr) {
        if (const std::optional<std::string> warning = foreignSettingWarning(name)) {
            if (!call.session.state.startingUp) {
                call.session.warn(*warning);
            }
            return;
        }
        call.fail(
            fmt::format("Parameter '{}' {}.", printable(name), namesNode(call) ? "is a node" : "not found"));
    }
    if (!p->live && call.session.state.startingUp) {
        return;
    }
    try {
        if (!call.shell.surroundings().set(*p, call.word(1))) {
            call.session.print("Warning: '{}' is not a realtime setting, changes won't take effect.", name);
        }
    } catch (const engine::SettingError& error) {
        call.session.error(printable(error.what()));
        call.fail(fmt::format("Value out of range. Try 'info {}' for valid ranges", name));
    }
}

void getSetting(const Call& call) {
    call.require(1, "too few arguments.");
    if (namesNode(call)) {
        return call.session.print("{} is a node", call.word(0));
    }
    const Parameter& p = settingNamed(call);
    p.type == ParamType::Bool ? call.session.print("{}", call.shell.surroundings().numberOf(p))
                              : call.session.print("{}", showSetting(call, p));
}

void describeSetting(const Call& call) {
    call.require(1, "too few arguments.");
    const auto row = [&](std::string_view label, std::string_view value) {
        call.session.print("{:15}{}", label, value);
    };
    if (namesNode(call)) {
        call.session.print("{}:", call.word(0));
        return row("Type:", "node");
    }
    const Parameter& p = settingNamed(call);
    constexpr std::string_view kTypeNames[] = {"boolean", "integer", "number", "string", "string"};
    call.session.print("{}:", p.name);
    row("Type:", kTypeNames[static_cast<std::size_t>(p.type)]);
    row("Value:", showSetting(call, p));
    if (p.type == ParamType::Int || p.type == ParamType::Float) {
        const int decimals = p.type == ParamType::Int ? 0 : 3;
        row("Minimum value:", fmt::format("{:.{}f}", p.minimum, decimals));
        row("Maximum value:", fmt::format("{:.{}f}", p.maximum, decimals));
    }
    row("Default value:", p.type == ParamType::Text ? printable(p.initialText) : showNumber(p, p.initial));
    if (p.type == ParamType::Choice || p.type == ParamType::Text) {
        std::vector<std::string> choices(p.choices.begin(), p.choices.end());
        std::ranges::sort(choices);
        std::string list;
        for (const std::string& choice : choices) {
            list += (list.empty() ? "" : ", ") + choice;
        }
        row("Options:", list);
    }
    row("Real-time:", p.live ? "yes" : "no");
}

void listSettings(const Call& call) {
    std::vector<std::string> rows;
    for (const Parameter& p : settingsOf(call)) {
        rows.push_back(fmt::format("{:35} {}", p.name, showSetting(call, p)));
    }
    std::ranges::sort(rows);
    for (const std::string& row : rows) {
        call.session.print("{}", row);
    }
}

std::vector<std::string> completeSetting(std::span<const std::string> before, std::string_view /*typed*/) {
    std::vector<std::string> offers;
    for (const Parameter& p : engine::parameters()) {
        if (before.empty()) {
            offers.emplace_back(p.name);
        } else if (before.size() == 1 && before.front() == p.name) {
            return p.type == ParamType::Bool ? std::vector<std::string>{"off", "on"}
                                             : std::vector<std::string>(p.choices.begin(), p.choices.end());
        }
    }
    return offers;
}

}  // namespace

void addSettingCommands(Shell& shell) {
    shell.add({"set", "settings", "name value", "Change a live setting", setSetting, completeSetting});
    shell.add({"get", "settings", "name", "Print a setting's value", getSetting, completeSetting});
    shell.add({"info", "settings", "name", "Print a setting's type, range and default", describeSetting,
               completeSetting});
    shell.add({"settings", "settings", "", "List all settings with their values", listSettings});
}

}  // namespace tutti::shell
