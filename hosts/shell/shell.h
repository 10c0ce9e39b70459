#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_file.h"
#include "hosts/shell/command.h"
#include "hosts/shell/surroundings.h"

namespace tutti::shell {

/// The commands that drive one synthesizer. Add all of them first; from then on any number of sessions may
/// use it at once.
class Shell {
public:
    static constexpr int kMaxSourceDepth = 16;

    /// Starts with the commands of topics.h.
    explicit Shell(engine::Synth& synth) : Shell(&synth, Surroundings::of(synth)) {}
    /// Without a synthesizer, all commands but those of the settings and of the router do nothing.
    Shell(engine::Synth* synth, Surroundings surroundings);

    /// Replaces a command of the same name.
    void add(Command command);
    /// In the order they were added.
    std::span<const Command> commands() const noexcept { return commands_; }
    /// Null if there is none.
    const Command* find(std::string_view name) const noexcept;
    /// For the commands, which run only if there is one.
    engine::Synth& synth() const noexcept { return *synth_; }
    const Surroundings& surroundings() const noexcept { return surroundings_; }

    /// Runs one line and flushes the session. False if it failed, which the session has been told.
    bool execute(Session& session, std::string_view line) const;
    /// Runs a file up to its end or a `quit`, carrying on after a line that fails. False if one did, or if
    /// the file cannot be read.
    bool source(Session& session, const std::filesystem::path& path) const;
    bool source(Session& session, const TextFile& file) const;
    /// The words that could stand where `line` ends, sorted.
    std::vector<std::string> complete(std::string_view line) const;

private:
    void run(Session& session, std::string_view line) const;

    engine::Synth* synth_;
    Surroundings surroundings_;
    std::vector<Command> commands_;
};

}  // namespace tutti::shell
