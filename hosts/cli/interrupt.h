// Ctrl-C and its kin, turned into a flag so that work stops at a safe point.
#pragma once

#include <stdexcept>

namespace tutti::cli {

class Interrupted : public std::runtime_error {
public:
    Interrupted() : std::runtime_error("interrupted") {}
};

/// From now on SIGINT, SIGTERM and SIGHUP only set the flag, and interrupt blocking calls. A second one,
/// a moment later, ends the program at once.
void catchInterrupts();
/// [any thread]
bool wasInterrupted() noexcept;
/// [any thread]
void throwIfInterrupted();
/// Ends the program by the signal that was caught, so that a calling shell script stops too.
int dieOfInterrupt() noexcept;

}  // namespace tutti::cli
