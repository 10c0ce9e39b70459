#pragma once

#include <memory>

#include "engine/live/live_synth.h"
#include "hosts/cli/live_session.h"

namespace tutti::shell {
class Shell;
}

namespace tutti::cli {

/// A live session's MIDI learn and undo, and its OSC server if the options ask for one.
class RemoteControl {
public:
    /// Make it once the audio clock runs. Throws if the bindings cannot be read or the port cannot be had.
    RemoteControl(const LiveOptions& options, engine::LiveSynth& live);
    ~RemoteControl();

    /// It must outlive the shell's sessions.
    void addCommandsTo(shell::Shell& shell);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace tutti::cli
