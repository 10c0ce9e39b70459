#pragma once

#include <chrono>

#include "hosts/cli/window/device_chooser.h"
#include "hosts/cli/window/live_model.h"
#include "hosts/cli/window/setup_file.h"
#include "hosts/plugin/window/window.h"

namespace tutti::cli {

/// What `tutti live --window` adds to a session: the window, the choice of devices, and the set-up that is
/// remembered.
class LiveWindow {
public:
    /// Opens the devices. Throws std::runtime_error, before that if the window's module cannot be loaded.
    LiveWindow(const engine::Settings& settings, const devices::Reporter& reporter,
               const devices::DeviceSession::MakeSource& make);
    LiveWindow(const LiveWindow&) = delete;
    LiveWindow& operator=(const LiveWindow&) = delete;
    ~LiveWindow();

    devices::DeviceSession& session() noexcept { return devices_.session(); }
    /// Once the command line's banks are stacked. While songs play, the channels are theirs and are not
    /// remembered. Throws std::runtime_error without an X server.
    void open(bool withSongs);
    /// Serves the window and waits a moment. False once the user has closed it.
    bool idle();

private:
    void remember();

    const decltype(&window::makeWindow) makeWindow_;
    const engine::Settings given_;
    /// It also carries the notices of the devices, so it outlives them.
    plugin::BankList banks_;
    SetupFile file_;
    const std::unique_ptr<WindowSetup> setup_;
    DeviceChooser devices_;
    LiveModel model_;
    std::unique_ptr<window::Window> window_;
    bool withSongs_ = false;
    std::chrono::steady_clock::time_point remembered_;
};

}  // namespace tutti::cli
