// What `tutti live --window` remembers, as text:
//
//     tutti-setup=1 audio=alsa device=hw:CARD=PCH,DEV=0 midi=auto source=
//     version=2 ...
//     end=1
//
// From its second line on it is the plug-in's state, of hosts/plugin/state.h. The last shows that it is
// whole.
#pragma once

#include <filesystem>

#include "hosts/plugin/bank_list.h"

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

/// The user's file, tutti/window.setup in the folder for configuration. Its faults are only told of.
class SetupFile {
public:
    explicit SetupFile(plugin::BankList::Log tell);

    /// A file that cannot be read gets another name, and the set-up is then the first one.
    WindowSetup read();
    /// Unless the file has that already.
    void write(const WindowSetup& setup);

private:
    void setAside(const std::string& cause);

    const plugin::BankList::Log tell_;
    /// Empty if nothing may be written.
    std::filesystem::path path_;
    std::string written_;
    bool toldOfFailure_ = false;
};

}  // namespace tutti::cli
