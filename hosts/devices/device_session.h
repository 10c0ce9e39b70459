#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "hosts/devices/midi_input.h"
#include "hosts/devices/output.h"

namespace tutti::devices {

/// A live synthesizer with its sound device and MIDI inputs. A thread of its own connects keyboards as they
/// come, follows a change of rate, and reopens what is lost. Without a device the synthesizer runs on
/// unheard, so that nothing piles up.
class DeviceSession {
public:
    /// Opens the output that the settings choose, and makes a synthesizer at its rate. Throws DeviceError
    /// or SettingError.
    DeviceSession(const engine::Settings& settings, const Reporter& reporter,
                  PortNames portNames = PortNames::Tutti);
    DeviceSession(const DeviceSession&) = delete;
    DeviceSession& operator=(const DeviceSession&) = delete;
    /// Fades the sound out before it closes the device.
    ~DeviceSession();

    /// Starts the sound, opens the MIDI inputs and reports both. Throws DeviceError.
    void start();

    engine::LiveSynth& live() noexcept { return *live_; }

private:
    std::unique_ptr<Output> open(SoundSystem system) const;
    void openFirstOutput();
    /// Replaces the output with one that is open, and starts it.
    void run(std::unique_ptr<Output> output);
    void runUnheard();
    void followRate(double rate);
    void reportOutput();
    void reportLimits(bool locked) const;
    /// The systems to try for MIDI that the output does not take itself.
    std::vector<MidiSystem> midiSystems() const;
    /// Returns why none opened.
    std::string openInput();

    void watch();
    void watchOutput();
    void reopenOutput();
    void watchInput(bool retry);

    engine::Settings settings_;
    const Reporter reporter_;
    const PortNames portNames_;
    SoundSystem system_ = SoundSystem::Null;
    std::unique_ptr<engine::LiveSynth> live_;

    // The watching thread's, while it runs.
    std::unique_ptr<Output> output_;
    OutputFormat reported_;
    bool outputLost_ = false;
    bool toldOfRate_ = false;
    bool toldOfOverload_ = false;
    Frame lastClock_ = 0;
    int looksWithoutProgress_ = 0;
    int midiPriority_ = 0;
    std::unique_ptr<MidiInput> input_;
    std::uint64_t droppedMessages_ = 0;

    std::mutex stopMutex_;
    std::condition_variable stopSignal_;
    bool stopping_ = false;
    std::thread watcher_;
};

}  // namespace tutti::devices
