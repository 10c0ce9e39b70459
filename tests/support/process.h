#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tutti::test {

using Words = std::vector<std::string>;

inline Words joined(Words first, const Words& rest) {
    first.insert(first.end(), rest.begin(), rest.end());
    return first;
}

using Timeout = std::chrono::milliseconds;

/// Long enough for a sanitizer build on a loaded machine. Only a failing test waits this long.
inline constexpr Timeout kPatience = std::chrono::seconds(60);

/// Asks `condition` every few milliseconds until it holds. False if `timeout` passed first.
bool waitUntil(const std::function<bool()>& condition, Timeout timeout = kPatience);

struct ProcessOptions {
    /// "NAME=value" adds to or overrides this process's environment; a bare "NAME" removes from it.
    std::vector<std::string> environment = {};
    /// Standard input is fed by `write`. Otherwise it is empty.
    bool pipedInput = false;
    /// The child's working folder, if not this process's.
    std::string folder = {};
};

/// A child process whose standard output and error are collected in the background, so it never
/// blocks on them. It is sent SIGTERM if the thread that started it ends first.
class Process {
public:
    /// The first argument is looked up in PATH. Throws std::system_error if it cannot be started.
    explicit Process(const std::vector<std::string>& arguments, const ProcessOptions& options = {});
    /// Sends SIGTERM to a child that still runs, and SIGKILL if that has not ended it in 10 s.
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    /// False if the child no longer reads its input.
    bool write(std::string_view text);
    void closeInput();
    void signal(int number);

    /// The exit code, or 128 plus the signal that ended the child; nothing if it outlasts
    /// `timeout`. Once there is a code, `output` and `errors` are complete.
    std::optional<int> wait(Timeout timeout = kPatience);
    bool running() { return !wait(Timeout(0)); }
    /// Waits until standard output or standard error contains `text`. False if the child ends or
    /// `timeout` passes without it.
    bool waitForText(std::string_view text, Timeout timeout = kPatience);

    /// Standard output so far.
    std::string output() const;
    /// Standard error so far.
    std::string errors() const;
    pid_t id() const { return id_; }

private:
    class Streams;

    std::unique_ptr<Streams> streams_;
    pid_t id_ = -1;
    std::optional<int> exitCode_;
};

struct Finished {
    /// As `Process::wait` gives it, or -1 if the child had to be stopped after `kPatience`.
    int exitCode = -1;
    std::string output;
    std::string errors;
};

/// Runs a child to its end, with `input` as its standard input.
Finished runProcess(const std::vector<std::string>& arguments, ProcessOptions options = {},
                    std::string_view input = {});

}  // namespace tutti::test
