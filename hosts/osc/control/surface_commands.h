#pragma once

namespace tutti::shell {
class Shell;
}

namespace tutti::osc {

class ControlSurface;

/// Gives the shell MIDI learn and undo. The surface must outlive its sessions.
void addSurfaceCommands(shell::Shell& shell, ControlSurface& surface);

}  // namespace tutti::osc
