#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "hosts/devices/input_keeper.h"

namespace tutti::devices {

/// A LiveSource with its sound device and, if it takes MIDI, its inputs. A thread of its own connects
/// keyboards as they come, follows a change of rate, and reopens what is lost. Without a device the source
/// runs on unheard, so that nothing piles up.
class DeviceSession {
public:
    using MakeSource = std::function<std::unique_ptr<engine::LiveSource>(const engine::Settings&)>;

    /// Opens the output that the settings choose, and makes a source with the settings at its rate. Unless
    /// that takes MIDI, midi.driver must be none. Throws DeviceError or SettingError.
    DeviceSession(const engine::Settings& settings, const Reporter& reporter, const MakeSource& make,
                  PortNames portNames = PortNames::Tutti);
    DeviceSession(const DeviceSession&) = delete;
    DeviceSession& operator=(const DeviceSession&) = delete;
    /// Fades the sound out before it closes the device.
    ~DeviceSession();

    /// Starts the sound, opens the MIDI inputs and reports both. Throws DeviceError.
    void start();

    /// Once it has started: goes on with the devices of other settings. Throws
    /// DeviceError, and then has the devices from before.
    void change(const engine::Settings& settings);
    /// [any thread] As it was last reported.
    std::string describeOutput() const;

    engine::LiveSource& source() noexcept { return *live_; }

private:
    std::unique_ptr<Output> open(SoundSystem system) const;
    /// The first that the settings allow, at a rate that Tutti has.
    std::unique_ptr<Output> openFirstOutput();
    void keepInput();
    void reopenAll();
    /// Replaces the output with one that is open, and starts it.
    void run(std::unique_ptr<Output> output);
    void runUnheard();
    void followRate(double rate);
    void reportOutput();
    void reportLimits(bool locked) const;
    void openInput();

    void look(bool retry);
    void watchOutput();
    void reopenOutput();

    engine::Settings settings_;
    const Reporter reporter_;
    const PortNames portNames_;
    SoundSystem system_ = SoundSystem::Null;
    std::unique_ptr<engine::LiveSource> live_;

    // The watching thread's, while it runs.
    std::unique_ptr<Output> output_;
    OutputFormat reported_;
    bool outputLost_ = false;
    bool toldOfRate_ = false;
    bool toldOfOverload_ = false;
    Frame lastClock_ = 0;
    int looksWithoutProgress_ = 0;
    std::optional<InputKeeper> input_;

    mutable std::mutex descriptionMutex_;
    std::string description_;

    std::jthread watcher_;
};

}  // namespace tutti::devices
