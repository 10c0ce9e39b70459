#pragma once

namespace tutti::shell {
class Shell;
}

namespace tutti::osc {

class Desk;

/// Gives the shell MIDI learn and undo. The desk must outlive its sessions.
void addDeskCommands(shell::Shell& shell, Desk& desk);

}  // namespace tutti::osc
