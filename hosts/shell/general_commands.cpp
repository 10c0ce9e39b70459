#include <algorithm>

#include "base/printable.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

std::vector<std::string> topicsOf(const Shell& shell) {
    std::vector<std::string> topics;
    for (const Command& command : shell.commands()) {
        if (std::ranges::find(topics, command.topic) == topics.end()) {
            topics.push_back(command.topic);
        }
    }
    return topics;
}

void help(const Call& call) {
    call.session.print("");
    if (call.size() == 0) {
        call.session.print("*** Help topics:***\nhelp all (prints all topics)");
        for (const std::string& topic : topicsOf(call.shell)) {
            call.session.print("help {}", topic);
        }
        return;
    }
    const std::string& wanted = call.word(0);
    bool known = false;
    for (const Command& command : call.shell.commands()) {
        if (wanted == "all" || wanted == command.topic || wanted == command.name) {
            call.session.print("{:<40} {}", command.name + ' ' + command.usage, command.help);
            known = true;
        }
    }
    if (!known) {
        throw CommandError("Unknown help topic. Try 'help help'.");
    }
}

void quit(const Call& call) {
    call.session.print("cheers!");
    call.session.state.quitting = true;
}

void source(const Call& call) {
    call.require(1, "too few arguments.");
    if (!call.shell.source(call.session, call.file(0))) {
        throw CommandError("");
    }
}

void echo(const Call& call) {
    call.require(1, "too few arguments.");
    call.session.print("{}", printable(call.word(0)));
}

void sleepFor(const Call& call) {
    call.require(1, "too few arguments.");
    call.session.pause(Milliseconds(call.integer(0, "argument should be a number in ms.")));
}

}  // namespace

void addGeneralCommands(Shell& shell) {
    const auto completeHelp = [&shell](std::span<const std::string>, std::string_view typed) {
        std::vector<std::string> offers = topicsOf(shell);
        offers.emplace_back("all");
        if (!typed.empty()) {
            std::ranges::transform(shell.commands(), std::back_inserter(offers), &Command::name);
        }
        return offers;
    };
    shell.add(
        {"help", "general", "[topic|command]", "List the topics, or explain commands", help, completeHelp});
    shell.add({"quit", "general", "", "End this session", quit});
    shell.add({"source", "general", "file", "Run the commands in a file", source, completeFile});
    shell.add({"echo", "general", "word", "Print a word, or text in quotes", echo});
    shell.add({"sleep", "general", "ms", "Wait that many milliseconds", sleepFor});
}

}  // namespace tutti::shell
