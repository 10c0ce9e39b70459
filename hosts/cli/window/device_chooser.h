#pragma once

#include "hosts/cli/window/setup.h"
#include "hosts/devices/device_session.h"
#include "hosts/plugin/model.h"

namespace tutti::cli {

/// The devices of a session with a window, which starts even if they are not there, so that the user can
/// choose others.
class DeviceChooser final : public plugin::Devices {
public:
    /// What the settings name takes the place of the choices in `setup`, which follow the user's from then
    /// on.
    DeviceChooser(const engine::Settings& settings, WindowSetup& setup, const devices::Reporter& reporter,
                  const devices::DeviceSession::MakeSource& make);

    devices::DeviceSession& session() noexcept { return *session_; }

    std::vector<Choice> list(Kind kind) override;
    void choose(Kind kind, const Choice& choice) override;
    std::string summary() override { return session_->describeOutput(); }

private:
    engine::Settings settingsFor(const DeviceChoice& sound, const DeviceChoice& midi) const;

    engine::Settings settings_;
    WindowSetup& setup_;
    const devices::Reporter reporter_;
    /// It differs from the set-up's while that cannot be had.
    DeviceChoice sound_;
    std::optional<devices::DeviceSession> session_;
};

}  // namespace tutti::cli
