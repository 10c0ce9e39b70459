// What a command of the shell is, and what it is given to work with.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "hosts/shell/session.h"

namespace tutti::shell {

class Shell;

/// Ends a command as failed. The message is its reply, and so goes to the output, where scripts look for
/// it. That of any other exception goes to the error stream.
class CommandError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One use of a command. Arguments count from 0, after the command's name. Whatever reads one throws
/// CommandError, with "NAME: too few arguments" or "NAME: invalid argument".
struct Call {
    const Shell& shell;
    Session& session;
    std::string_view name;
    std::span<const std::string> arguments;

    /// As Shell::synth().
    engine::Synth& synth() const;
    std::size_t size() const noexcept { return arguments.size(); }
    void require(std::size_t count, std::string_view complaint = "too few arguments") const;
    /// That the first `count` are numbers.
    void requireNumbers(std::size_t count) const;
    const std::string& word(std::size_t index) const;
    double number(std::size_t index) const;
    /// A fraction is dropped.
    int integer(std::size_t index, std::string_view complaint = "invalid argument") const;
    int integer(std::size_t index, int lowest, int highest) const;
    /// synth.midi-channels, and one of them from 0. Both take the front half's lock.
    int channelCount() const;
    int channel(std::size_t index) const;
    /// With ~/ expanded. Refuses a session that may not name files, and a pipe or a device, which could keep
    /// it waiting.
    std::filesystem::path file(std::size_t index) const;

    /// Throws CommandError with "NAME: `cause`".
    [[noreturn]] void fail(std::string_view cause) const;
};

using Handler = std::function<void(const Call&)>;
/// What may follow `before`, the arguments so far. The shell keeps those that begin with `typed`.
using Completion =
    std::function<std::vector<std::string>(std::span<const std::string> before, std::string_view typed)>;

struct Command {
    std::string name;
    /// `help TOPIC` lists it.
    std::string topic;
    /// The arguments, as in "chan key [vel]".
    std::string usage;
    /// One line.
    std::string help;
    /// Several sessions may call it at once.
    Handler handler;
    Completion completion;
};

/// With a leading ~/ replaced by the home folder.
std::filesystem::path expandHome(std::string_view path);
/// Offers files and folders.
std::vector<std::string> completeFile(std::span<const std::string> before, std::string_view typed);
/// Offers these for the first argument.
Completion completeWords(std::vector<std::string> words);

}  // namespace tutti::shell
