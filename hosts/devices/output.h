#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/live/live_source.h"

namespace tutti::devices {

/// The message says what could not be opened, and why.
class DeviceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    /// To a list of why systems could not be opened.
    void addTo(std::string& causes, std::string_view system) const;
};

/// Where the user is told what happens. Each call is one line, and may come from any thread that is not
/// real-time.
struct Reporter {
    std::function<void(const std::string&)> note;
    std::function<void(const std::string&)> warn;
    /// For a fault that the session should end of.
    std::function<void(const std::string&)> fail;

    /// Devices and other programs choose their own names.
    Reporter madePrintable() const;
};

enum class SoundSystem { Jack, Pulse, Alsa, Null };

std::string_view nameOf(SoundSystem system) noexcept;

struct OutputFormat {
    double sampleRate = 0;
    int period = 0;
    /// The most frames that are rendered without a pause.
    int burst = 0;
    /// Frames from the start of a callback until it is heard, as far as the system tells.
    int latency = 0;

    bool operator==(const OutputFormat&) const = default;
};

/// An open sound device. Destroying it ends its callbacks. One thread at a time calls its members.
class Output {
public:
    Output() = default;
    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;
    virtual ~Output() = default;

    /// Begins to render `live`, which must outlive it. Throws DeviceError.
    virtual void start(engine::LiveSource& live) = 0;
    /// Does what cannot be done in a callback. Returns the cause if the device is lost.
    virtual std::optional<std::string> poll() { return std::nullopt; }

    /// Makes the settings name this very device, so that no other is opened in its place once it is lost.
    virtual void keepDevice(engine::Settings& /*settings*/) const {}

    virtual std::string name() const = 0;
    /// The period and the rate can change. It is silent for as long as the synthesizer has another rate.
    virtual OutputFormat format() const = 0;
    /// The audio thread's real-time priority, or 0.
    virtual int priority() const = 0;
    /// For one that takes MIDI too: its port, and whether its system shows a source that is wanted.
    virtual std::string midiPort() const { return {}; }
    virtual bool hasWantedSource() const { return false; }
};

/// The libraries print each failed attempt, and Tutti makes many. Their causes arrive as DeviceError. This
/// holds for the whole process, so a library leaves it alone.
void silenceLibraries() noexcept;
/// audio.periods, with its 0 worked out.
int periodsFor(const engine::Settings& settings) noexcept;

// Each opens at synth.sample-rate if that is given and the device allows it, and otherwise at the
// device's own rate. They throw DeviceError.

std::unique_ptr<Output> openJackOutput(const engine::Settings& settings, bool withMidi,
                                       const Reporter& reporter);
std::unique_ptr<Output> openPulseOutput(const engine::Settings& settings);
/// Without audio.alsa.device it opens `default`, or failing that the first card that is free.
std::unique_ptr<Output> openAlsaOutput(const engine::Settings& settings);
/// Renders at the pace of the system's clock, and drops the sound.
std::unique_ptr<Output> openNullOutput(const engine::Settings& settings, const Reporter& reporter);

}  // namespace tutti::devices
