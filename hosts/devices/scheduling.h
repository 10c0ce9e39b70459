// Real-time priority and locked memory. The system may refuse either.
#pragma once

namespace tutti::devices {

/// Stands for the calling thread where the system's id of a thread is asked for.
inline constexpr int kThisThread = 0;

/// The highest real-time priority up to `wanted` that a thread of this program can have, or 0.
int availablePriority(int wanted);
/// Gives a thread that real-time priority; 0 makes it an ordinary one. If the program may not do so itself
/// it asks rtkit, and waits for the answer.
bool setPriority(int thread, int priority) noexcept;
/// Keeps the program's memory from being swapped out. False if that is refused.
bool lockMemory() noexcept;

}  // namespace tutti::devices
