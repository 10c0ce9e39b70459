// RealtimeKit, the service through which a desktop gives real-time priority to programs that may not take it.
//
// Its condition is that the kernel kills the program if such a thread computes for too long without a pause,
// usually 200 ms. So at half of that time all real-time threads become ordinary ones, and stay so.
#pragma once

namespace tutti::devices::rtkit {

/// 0 if the service is not there or refuses this user. The first call asks it.
int highestPriority();
/// Waits for the answer. `thread` is the system's id.
bool promote(int thread, int priority) noexcept;
/// Whether the priority has been given up after an overload.
bool gaveUp() noexcept;

}  // namespace tutti::devices::rtkit
