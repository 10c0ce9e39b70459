#include <algorithm>
#include <utility>

#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

/// Far past any MIDI value, and far from overflowing.
constexpr int kLargestRouterTerm = 65536;

constexpr std::pair<std::string_view, midi::Kind> kRuleKinds[] = {
    {"note", midi::Kind::NoteOn},
    {"cc", midi::Kind::Controller},
    {"prog", midi::Kind::Program},
    {"pbend", midi::Kind::PitchBend},
    {"cpress", midi::Kind::ChannelPressure},
    {"kpress", midi::Kind::KeyPressure},
};

void requireNoArguments(const Call& call) {
    if (call.size() != 0) {
        throw CommandError(fmt::format("{} needs no arguments.", call.name));
    }
}

midi::RouterRule& openRule(const Call& call) {
    if (!call.session.state.rule) {
        throw CommandError("No active router_begin command.");
    }
    return *call.session.state.rule;
}

void clearRules(const Call& call) {
    requireNoArguments(call);
    call.shell.surroundings().editRouter(&midi::Router::clear);
}

void restoreRules(const Call& call) {
    requireNoArguments(call);
    call.shell.surroundings().editRouter(&midi::Router::setDefault);
}

void beginRule(const Call& call) {
    for (const auto& [word, kind] : kRuleKinds) {
        if (call.size() == 1 && call.word(0) == word) {
            call.session.state.rule = midi::RouterRule{.kind = kind};
            return;
        }
    }
    throw CommandError("router_begin requires [note|cc|prog|pbend|cpress|kpress]");
}

Handler rangeSetter(midi::RouterRange midi::RouterRule::* range) {
    return [range](const Call& call) {
        if (call.size() != 4) {
            throw CommandError(fmt::format("{} needs four args: min, max, mul, add.", call.name));
        }
        call.requireNumbers(4);
        const double multiply = std::clamp<double>(call.number(2), -kLargestRouterTerm, kLargestRouterTerm);
        openRule(call).*range = {call.integer(0), call.integer(1), static_cast<float>(multiply),
                                 std::clamp(call.integer(3), -kLargestRouterTerm, kLargestRouterTerm)};
    };
}

void endRule(const Call& call) {
    requireNoArguments(call);
    const midi::RouterRule rule = openRule(call);
    call.session.state.rule.reset();
    call.shell.surroundings().editRouter([&](midi::Router& router) {
        if (!router.add(rule)) {
            call.fail(fmt::format("there are {} rules already.", midi::Router::kMaxRules));
        }
    });
}

}  // namespace

void addRouterCommands(Shell& shell) {
    std::vector<std::string> kinds;
    for (const auto& [word, kind] : kRuleKinds) {
        kinds.emplace_back(word);
    }
    const std::string range = "min max mul add";
    shell.add({"router_clear", "router", "", "Remove all rules, so that nothing passes", clearRules});
    shell.add({"router_default", "router", "", "Let everything pass unchanged", restoreRules});
    shell.add({"router_begin", "router", "kind", "Begin a rule for note, cc, prog, pbend, cpress or kpress",
               beginRule, completeWords(kinds)});
    shell.add({"router_chan", "router", range, "Pass channels from min to max, as chan * mul + add",
               rangeSetter(&midi::RouterRule::channel)});
    shell.add({"router_par1", "router", range, "The same for the key, controller number, program or bend",
               rangeSetter(&midi::RouterRule::first)});
    shell.add({"router_par2", "router", range, "The same for the velocity or the controller's value",
               rangeSetter(&midi::RouterRule::second)});
    shell.add({"router_end", "router", "", "Put the rule to work", endRule});
}

}  // namespace tutti::shell
