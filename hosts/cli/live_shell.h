#pragma once

#include <optional>

#include "hosts/cli/live_session.h"
#include "hosts/shell/server.h"
#include "hosts/shell/standard_input.h"

namespace tutti::cli {

/// The ways in which commands reach a live session: standard input and TCP.
class LiveShell {
public:
    /// Throws if the port cannot be had.
    LiveShell(const shell::Shell& commands, const LiveOptions& options);

    bool hasQuit() const noexcept { return inputIs(shell::StandardInput::State::Quit); }
    /// Whether the session has nothing left to do once the songs are over.
    bool endsWithSongs() const noexcept {
        return endsWithInput_ && inputIs(shell::StandardInput::State::Exhausted);
    }

private:
    bool inputIs(shell::StandardInput::State state) const noexcept {
        return input_ && input_->state() == state;
    }

    const bool endsWithInput_;
    std::optional<shell::Server> server_;
    std::optional<shell::StandardInput> input_;
};

}  // namespace tutti::cli
