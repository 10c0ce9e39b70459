#pragma once

#include <functional>
#include <thread>

#include "hosts/devices/output.h"

namespace tutti::devices {

/// Starts a thread that calls `look` ten times a second. Its argument is true every fifth time, when it is
/// worth trying again to open what is missing.
std::jthread watch(const Reporter& reporter, std::function<void(bool retry)> look);

}  // namespace tutti::devices
