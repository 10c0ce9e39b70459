#pragma once

#include <memory>
#include <optional>
#include <string>

#include "hosts/devices/midi_source.h"
#include "hosts/devices/output.h"

namespace tutti::devices {

enum class MidiSystem { Alsa, Jack };

inline std::string_view nameOf(MidiSystem system) noexcept {
    return system == MidiSystem::Alsa ? "ALSA" : "JACK";
}

/// Whose names the ports on ALSA's sequencer get. Scripts find a synthesizer by them.
enum class PortNames { Tutti, FluidSynth };

/// MIDI that is stamped on arrival, with a port for each sixteen channels that other programs can connect to.
/// One thread at a time calls its members.
class MidiInput {
public:
    MidiInput() = default;
    MidiInput(const MidiInput&) = delete;
    MidiInput& operator=(const MidiInput&) = delete;
    virtual ~MidiInput() = default;

    /// Connects the wanted sources that have come. With `bridged`, the sound's own client takes them, so this
    /// one leaves them, or each note would play twice. Returns the cause if the whole system is lost.
    virtual std::optional<std::string> poll(bool bridged) = 0;
    virtual std::string name() const = 0;
};

inline std::string midiClientName(const engine::Settings& settings) {
    const std::string name = settings.text(engine::Param::MidiPortName);
    return name.empty() ? "tutti" : name;
}

// `inbox` must outlive the input. They throw DeviceError.

/// `priority` is for the thread that reads the sequencer.
std::unique_ptr<MidiInput> openAlsaInput(const engine::Settings& settings, PortNames names, int priority,
                                         engine::MidiInbox& inbox, const Reporter& reporter);
/// For sound that does not go to JACK.
std::unique_ptr<MidiInput> openJackInput(const engine::Settings& settings, engine::MidiInbox& inbox,
                                         const Reporter& reporter);

}  // namespace tutti::devices
