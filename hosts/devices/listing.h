#pragma once

#include <string>

namespace tutti::devices {

/// Each sound system with its outputs and each MIDI system with its sources, or why it cannot be reached.
std::string listDevices();

}  // namespace tutti::devices
