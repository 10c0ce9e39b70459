#include <algorithm>

#include "base/printable.h"
#include "engine/sound_test/sound_test.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

std::vector<std::string> testOptionNames() {
    std::vector<std::string> names;
    for (const engine::SoundTestOption& option : engine::soundTestOptions()) {
        names.push_back(fmt::format("--{}", option.name));
    }
    return names;
}

bool namesFile(std::string_view option) {
    return option == "--target" || option == "--swap-font";
}

engine::SoundTest parseTest(const Call& call) {
    const std::vector<std::string> names = testOptionNames();
    engine::SoundTest test;
    for (std::size_t index = 0; index < call.size(); index += 2) {
        const auto name = std::ranges::find(names, call.word(index));
        if (name == names.end()) {
            call.fail(fmt::format("there is no option '{}'; `test --help` lists them",
                                  printable(call.word(index))));
        }
        engine::soundTestOptions()[name - names.begin()].set(
            test, namesFile(*name) ? call.file(index + 1).string() : call.word(index + 1));
    }
    return test;
}

void runTest(const Call& call) {
    Session& session = call.session;
    if (call.size() == 1 && call.word(0) == "--help") {
        for (const engine::SoundTestOption& option : engine::soundTestOptions()) {
            session.print("{:<30} {}", fmt::format("--{} {}", option.name, option.placeholder), option.help);
        }
        return;
    }
    const auto print = [&](const std::string& line) {
        session.print("{}", line);
        session.flush();
    };
    const auto checkpoint = [&] {
        if (session.interrupted()) {
            call.fail("cancelled");
        }
    };
    const engine::SoundTest test = parseTest(call);
    runSoundTest(test, engine::setupLike(call.synth(), test.channel - 1),
                 {.print = print,
                  .warn = [&](const std::string& line) { session.warn(line); },
                  .checkpoint = checkpoint});
}

std::vector<std::string> completeTest(std::span<const std::string> before, std::string_view typed) {
    if (before.size() % 2 == 0) {
        return testOptionNames();
    }
    return namesFile(before.back()) ? completeFile(before, typed) : std::vector<std::string>();
}

}  // namespace

void addTestCommand(Shell& shell) {
    shell.add({"test", "profile", "[--option value]...",
               "Time reproducible notes on a copy of a channel; see test --help", runTest, completeTest});
}

}  // namespace tutti::shell
