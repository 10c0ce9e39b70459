// The built-in commands, one file for each of these.
#pragma once

#include "hosts/shell/shell.h"

namespace tutti::shell {

void addGeneralCommands(Shell& shell);
void addProfileCommands(Shell& shell);
void addTestCommand(Shell& shell);
void addEventCommands(Shell& shell);
void addBankCommands(Shell& shell);
void addModeCommands(Shell& shell);
void addEffectCommands(Shell& shell);
void addTuningCommands(Shell& shell);
void addSettingCommands(Shell& shell);
void addRouterCommands(Shell& shell);
void addPlayerCommands(Shell& shell);
void addMonitorCommand(Shell& shell);

}  // namespace tutti::shell
