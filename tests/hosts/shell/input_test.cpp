// How commands arrive: from files and over TCP.

#include <doctest/doctest.h>

#include <list>

#include "hosts/shell/server.h"
#include "hosts/shell/startup_file.h"
#include "tests/hosts/shell/shell_client.h"
#include "tests/hosts/shell/shell_rig.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

using namespace std::string_literals;

/// ASCII as UTF-16.
std::string widened(std::string_view text, bool bigEndian) {
    std::string wide;
    for (const char c : text) {
        wide += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
    }
    return wide;
}

TEST_CASE_FIXTURE(ShellRig, "a command file is read whatever its line ends and its mark") {
    const std::string windows = "echo one\r\n\r\n  # a comment\r\n\techo \"two words\" \r\n";
    for (const std::string& text :
         {"echo one\necho 'two words'"s, "echo one\recho two\\ words\r"s, windows, "\xEF\xBB\xBF" + windows,
          windows + '\x1A', "\xFF\xFE" + widened(windows, false), "\xFE\xFF" + widened(windows, true),
          widened(windows, false)}) {
        CHECK(run("source " + folder.write("commands", text).string()) == "one\ntwo words\n");
    }
    CHECK(errors.empty());
}

TEST_CASE_FIXTURE(ShellRig, "a line that fails is named, and the file goes on") {
    const std::string path =
        folder.write("commands", "echo one\ngain 0,5\necho two\nquit\necho three").string();
    CHECK(run("source " + path) == "one\ngain: invalid argument\ntwo\ncheers!\n");
    CHECK(errors == "tutti: warning: " + path + ":2: this line failed: gain 0,5\n");
    CHECK_FALSE(state.quitting);
}

TEST_CASE_FIXTURE(ShellRig, "endless nesting, long lines and files that are not text are refused") {
    const std::string again = "source " + (folder / "loop").string() + "\n";
    folder.write("loop", "echo x\n" + again + again);
    CHECK(run(again).size() == 2 * shell::Shell::kMaxSourceDepth);
    CHECK(errors.c_str() == doctest::Contains("loop: command files are nested more than 16 deep"));
    CHECK(run("source " + folder.write("long", fmt::format("\necho {:x<16384}", "")).string()).empty());
    CHECK(errors.c_str() == doctest::Contains("long:2: the line is longer than 16384 bytes"));
    CHECK(run("source " + (folder / "bank.sf2").string()).empty());
    CHECK(errors.c_str() == doctest::Contains("bank.sf2: it is not a text file"));
}

TEST_CASE("the settings of a start-up file are found in the files that it sources, up to a quit") {
    const TempFolder folder;
    const std::string inner = (folder / "inner").string();
    folder.write("inner", "set b 2\nsource " + inner + "\nquit\nset x 0");
    std::string found;
    shell::StartupFile(folder.write("outer", "set a 1\nsource " + inner + "\nsource /nowhere\nset c '3 4'"))
        .forEachSetting([&](const std::string& name, const std::string& value) { found += name + value; });
    CHECK(found == "a1b2c3 4");
}

TEST_CASE_FIXTURE(ShellRig, "clients are served side by side, and quit ends only their own connection") {
    const shell::Server server(shell, "", 0);
    const ShellClient sleeper(server.port());
    const ShellClient first(server.port());
    const ShellClient second(server.port());
    CHECK(sleeper.ask("echo asleep\nsleep 9999999\n") == "asleep\n");
    first.tell("ga");
    CHECK(first.ask("in 0.7\r\n\r\nquit\r\n") == "cheers!\n");
    CHECK(first.ask("") == "closed");
    CHECK(second.ask("get synth.gain\n") == "0.700\n");
    CHECK(second.ask(fmt::format("{:16385}gain 3\n", "")) == "the line is longer than 16384 bytes\n");
    CHECK(second.ask("get synth.gain\n") == "0.700\n");
    CHECK_THROWS_WITH(shell::Server(shell, "", server.port()), doctest::Contains("already in use"));
}

TEST_CASE_FIXTURE(ShellRig, "what a client sent before it left still runs") {
    const shell::Server server(shell, "", 0);
    ShellClient(server.port()).tell("fonts\nsleep 20\nfonts\nsleep 20\nfonts\ngain 0.5");
    CHECK(waitUntil([&] { return synth.get(engine::Param::Gain) == 0.5; }));
}

TEST_CASE_FIXTURE(ShellRig, "a browser's connection is dropped before any command runs") {
    const shell::Server server(shell, "", 0);
    for (const std::string& opening :
         {"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n"s, fmt::format("POST /{:a<40000} HTTP/1.1\r\n\r\n", ""),
          "\x16\x03\x01\n"s}) {
        CHECK(ShellClient(server.port()).ask(opening + "gain 3\nfonts\n") == "closed");
    }
    CHECK(synth.get(engine::Param::Gain) == 0.2);
}

TEST_CASE_FIXTURE(ShellRig, "a client past the limit is turned away until another leaves") {
    const shell::Server server(shell, "", 0);
    std::list<ShellClient> clients;
    while (clients.size() < shell::Server::kMaxClients) {
        REQUIRE(clients.emplace_back(server.port()).ask("echo in\n") == "in\n");
    }
    CHECK(ShellClient(server.port()).ask("") == "there are 32 clients already\n");
    clients.pop_back();
    CHECK(waitUntil([&] { return ShellClient(server.port()).ask("echo in\n") == "in\n"; }));
}

}  // namespace
}  // namespace tutti::test
