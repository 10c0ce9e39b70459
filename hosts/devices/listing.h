#pragma once

#include <string>
#include <vector>

namespace tutti::devices {

struct ListedDevice {
    /// As --device or --source takes it. Empty where a system has only one.
    std::string name;
    std::string line;
};

struct SystemListing {
    /// As --audio or --midi takes it.
    std::string name;
    std::string title;
    std::vector<ListedDevice> devices;
    /// Why it cannot be reached, if it cannot.
    std::string fault;
};

std::vector<SystemListing> soundSystems();
std::vector<SystemListing> midiSystems();

/// Each sound system with its outputs and each MIDI system with its sources, or why it cannot be reached.
std::string listDevices();

}  // namespace tutti::devices
