#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "hosts/shell/descriptor_session.h"
#include "hosts/shell/shell.h"

namespace tutti::shell {

/// Greets the user on the terminal, and runs what is typed until that ends.
void editLines(const Shell& shell, const std::string& prompt, const StopCheck& stopping,
               std::string_view greeting);

/// Runs the commands on standard input, on a thread of its own.
class StandardInput {
public:
    enum class State {
        Reading,
        /// By `quit`, or by the end of input on a terminal.
        Quit,
        /// A pipe or a file has ended, after at least one line.
        Exhausted,
        /// It ended without any, as /dev/null does.
        Empty,
    };

    /// Where there is no terminal, the prompt and each line are printed only with `transcript`.
    StandardInput(const Shell& shell, std::string prompt, bool transcript);
    StandardInput(const StandardInput&) = delete;
    StandardInput& operator=(const StandardInput&) = delete;
    /// Leaves the terminal as it was.
    ~StandardInput() { stopping_ = true; }

    State state() const noexcept { return state_; }

private:
    State readLines();

    const Shell& shell_;
    const std::string prompt_;
    const bool transcript_;
    std::atomic<State> state_{State::Reading};
    std::atomic<bool> stopping_{false};
    std::jthread thread_;
};

}  // namespace tutti::shell
