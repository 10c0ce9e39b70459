#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "hosts/devices/midi_source.h"
#include "hosts/devices/output.h"

class RtMidiIn;

namespace tutti::devices {

class JackClient;

enum class MidiSystem { Alsa, Jack };

std::string_view nameOf(MidiSystem system) noexcept;

/// The sources of a MIDI system, as they are at the moment.
class MidiDirectory {
public:
    /// Throws DeviceError.
    MidiDirectory(MidiSystem system, const std::string& clientName);
    ~MidiDirectory();

    std::vector<MidiSource> sources();
    bool lost() const noexcept;

private:
    // One of the two. RtMidi notices neither a missing JACK server nor one that dies.
    std::unique_ptr<RtMidiIn> alsa_;
    std::unique_ptr<JackClient> jack_;
};

/// MIDI through RtMidi, stamped on arrival: ports that other programs can connect to, and one more for
/// each keyboard.
class RtMidiInput {
public:
    /// `priority` is for the threads on which ALSA delivers. Throws DeviceError.
    RtMidiInput(const engine::Settings& settings, MidiSystem system, int priority, engine::LiveSynth& live,
                Reporter reporter);
    ~RtMidiInput();

    /// Connects sources that have come and lets go of the notes of those that have gone, since RtMidi tells
    /// of neither. Returns the cause if the whole system is lost.
    std::optional<std::string> poll();
    std::string name() const;

private:
    class Port;

    void welcome(const std::string& source);

    const engine::Settings settings_;
    const MidiSystem system_;
    const int priority_;
    engine::LiveSynth& live_;
    const Reporter reporter_;
    const std::string clientName_;
    MidiDirectory directory_;
    std::vector<std::unique_ptr<Port>> shared_;
    /// Every source that was there at the last look, with a port if it is connected.
    std::map<std::string, std::unique_ptr<Port>> sources_;
    /// Wanted sources that are not connected yet, and those of them that the user has been told of.
    std::set<std::string> sighted_;
    std::set<std::string> refused_;
};

}  // namespace tutti::devices
