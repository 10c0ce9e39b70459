// The built-in commands, one file for each of these.
#pragma once

#include "hosts/shell/shell.h"

namespace tutti::shell {

void addGeneralCommands(Shell& shell);
void addProfileCommands(Shell& shell);
void addTestCommand(Shell& shell);

}  // namespace tutti::shell
