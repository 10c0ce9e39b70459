#include "hosts/shell/standard_input.h"

#include <unistd.h>

#include <cstdlib>

#include "base/printable.h"
#include "hosts/shell/line_editor.h"

namespace tutti::shell {
namespace {

constexpr std::string_view kGreeting = "Type 'help' for help topics.\n\n";

class TerminalSession final : public DescriptorSession {
public:
    using DescriptorSession::DescriptorSession;

    bool onTerminal() const override {
        const char* type = std::getenv("TERM");
        return type != nullptr && std::string_view(type) != "dumb";
    }
};

}  // namespace

void editLines(const Shell& shell, const std::string& prompt, const StopCheck& stopping,
               std::string_view greeting) {
    if (awaitForeground(stopping)) {
        TerminalSession session(STDIN_FILENO, STDOUT_FILENO, stopping);
        session.write(Stream::Output, greeting);
        session.flush();
        LineEditor editor(shell, prompt, stopping);
        for (std::optional<std::string> line; !session.state.quitting && (line = editor.readLine());) {
            shell.execute(session, *line);
        }
    }
}

StandardInput::StandardInput(const Shell& shell, std::string prompt, bool transcript)
    : shell_(shell), prompt_(std::move(prompt)), transcript_(transcript), thread_([this] {
          if (isatty(STDIN_FILENO) == 0 || isatty(STDOUT_FILENO) == 0) {
              state_ = readLines();
              return;
          }
          editLines(shell_, prompt_, [this] { return stopping_.load(); }, kGreeting);
          state_ = State::Quit;
      }) {}

StandardInput::State StandardInput::readLines() {
    const StopCheck stopping = [this] { return stopping_.load(); };
    const bool typed = isatty(STDIN_FILENO) != 0;
    DescriptorSession session(STDIN_FILENO, STDOUT_FILENO, stopping);
    const auto transcribe = [&](std::string_view text) {
        session.write(Stream::Output, transcript_ ? text : "");
        session.flush();
    };
    transcribe(kGreeting);
    State end = State::Empty;
    while (!session.state.quitting) {
        transcribe(prompt_);
        const std::optional<std::string> line =
            !typed || awaitForeground(stopping) ? session.readLine() : std::nullopt;
        if (!line) {
            return typed ? State::Quit : end;
        }
        end = State::Exhausted;
        if (line->find('\0') != std::string::npos) {
            session.error("standard input is not UTF-8 text; `source` and -f also read UTF-16");
            session.flush();
            return end;
        }
        transcribe(printable(*line) + '\n');
        shell_.execute(session, *line);
    }
    return State::Quit;
}

}  // namespace tutti::shell
