#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hosts/devices/midi_input.h"

namespace tutti::devices {

/// Keeps a MidiInput open on the first system that works. One thread at a time calls it.
class InputKeeper {
public:
    /// `besideJack` says that the sound goes to JACK, whose client then takes JACK's MIDI itself. `inbox`
    /// must outlive it.
    InputKeeper(const engine::Settings& settings, PortNames names, bool besideJack, engine::MidiInbox& inbox,
                const Reporter& reporter);

    /// For the inbox's thread, and for that of an input which opens from now on.
    void setPriority(int wanted);
    /// Returns why none opened.
    std::string open();
    /// As MidiInput::poll(). With `retry` it also opens one that is missing.
    void look(bool retry, bool bridged);

private:
    const engine::Settings settings_;
    const PortNames names_;
    const std::vector<MidiSystem> systems_;
    engine::MidiInbox& inbox_;
    const Reporter reporter_;
    int priority_ = 0;
    std::unique_ptr<MidiInput> input_;
    std::uint64_t droppedMessages_ = 0;
};

}  // namespace tutti::devices
