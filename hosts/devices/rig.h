#pragma once

#include <memory>

#include "hosts/devices/output.h"

namespace tutti::devices {

/// A live synthesizer with its sound device and MIDI inputs.
class Rig {
public:
    /// Opens the output that the settings choose, and makes a synthesizer at its rate. Throws DeviceError
    /// or SettingError.
    Rig(const engine::Settings& settings, Reporter reporter);

    /// Starts the sound, opens the MIDI inputs and reports both. Throws DeviceError.
    void start();

    engine::LiveSynth& live() noexcept { return *live_; }
    /// [any thread] Frames from rendering until the sound is heard.
    int latency() const noexcept { return output_->format().latency; }

private:
    engine::Settings settings_;
    const Reporter reporter_;
    std::unique_ptr<engine::LiveSynth> live_;
    std::unique_ptr<Output> output_;
};

}  // namespace tutti::devices
