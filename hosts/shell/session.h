#pragma once

#include <fmt/format.h>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/synth/synth.h"

namespace tutti::shell {

using Milliseconds = std::chrono::milliseconds;

enum class Stream { Output, Errors };

/// One user's conversation with the shell, on one thread.
///
/// Printing only collects text, so it never waits for the reader and may be done under the front half's
/// lock. The text leaves when the command ends, and in flush(), pause() and interrupted(), which may not.
class Session {
public:
    /// What commands remember from one line to the next.
    struct State {
        bool quitting = false;
        /// How many command files are being read, one from within the other.
        int sourceDepth = 0;
        /// Ends all of them: a file that reads itself twice would otherwise take 2^depth turns.
        bool sourceTooDeep = false;
        /// While the file of -f runs, whose settings have been applied and warned of already.
        bool startingUp = false;
        /// Between router_begin and router_end.
        std::optional<midi::RouterRule> rule;
    };

    Session() = default;
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    virtual ~Session() = default;

    /// Adds text, which brings its own line ends.
    void write(Stream stream, std::string_view text);
    /// Adds a line to the output.
    template <class... Values>
    void print(fmt::format_string<Values...> format, Values&&... values) {
        write(Stream::Output, fmt::format(format, std::forward<Values>(values)...) + '\n');
    }
    /// Each adds a line to the error stream.
    void warn(std::string_view text);
    void error(std::string_view text);
    void flush();

    /// Waits that long. False, and sooner, if the program is stopping.
    bool pause(Milliseconds time);
    /// For long commands: whether the user has pressed Enter, the reader has gone or the program is
    /// stopping. It waits up to `patience` for that. Piped lines are commands, and interrupt nothing.
    bool interrupted(Milliseconds patience = {});

    /// False for a client on another machine.
    virtual bool mayNameFiles() const { return true; }
    /// Whether a person watches on a terminal that understands escape sequences.
    virtual bool onTerminal() const { return false; }

    State state;

protected:
    enum class Until { Stop, StopOrEnter };

    virtual void deliver(Stream stream, std::string_view text) = 0;
    /// Waits up to `time`, and returns whether that happened.
    virtual bool await(Until event, Milliseconds time) = 0;

private:
    std::vector<std::pair<Stream, std::string>> pending_;
};

}  // namespace tutti::shell
