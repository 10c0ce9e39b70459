// What `tutti live --window` remembers, as text:
//
//     tutti-setup=1 audio=alsa device=hw:CARD=PCH,DEV=0 midi=auto source=
//     version=2 ...
//     end=1
//
// From its second line on it is the plug-in's state, of hosts/plugin/state.h. The last shows that it is
// whole.
#pragma once

#include "hosts/plugin/state.h"

namespace tutti::cli {

/// As the options --audio and --device, or --midi and --source. An empty name leaves the choice to the
/// system.
struct DeviceChoice {
    std::string system = "auto";
    std::string name;

    bool operator==(const DeviceChoice&) const = default;
};

struct WindowSetup {
    DeviceChoice sound;
    DeviceChoice midi;
    plugin::State state;

    bool operator==(const WindowSetup&) const = default;
};

std::string encodeSetup(const WindowSetup& setup);
/// Takes any bytes. Throws plugin::StateError.
WindowSetup decodeSetup(std::string_view text);

}  // namespace tutti::cli
