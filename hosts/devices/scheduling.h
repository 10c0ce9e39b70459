// Real-time priority and locked memory. The system may refuse either.
#pragma once

#include <pthread.h>

namespace tutti::devices {

/// The highest real-time priority up to `wanted` that a thread of this program can have, or 0.
int availablePriority(int wanted);
/// Gives a thread that real-time priority; 0 makes it an ordinary one. It is one system call.
bool setPriority(pthread_t thread, int priority) noexcept;
/// Keeps the program's memory from being swapped out. False if that is refused.
bool lockMemory() noexcept;

}  // namespace tutti::devices
