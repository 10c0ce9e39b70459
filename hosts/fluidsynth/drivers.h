// What needs the libraries of sound cards and terminals. A build has devices.cpp or no_devices.cpp.
#pragma once

#include <memory>
#include <string_view>

#include "hosts/fluidsynth/synth.h"
#include "hosts/shell/shell.h"

namespace tutti::fluid {

/// Whether fluid_audio_driver_register() has left that driver usable.
bool isRegistered(std::string_view driver);

/// Where a sound device gets its sound: from a synthesizer, or else from a function.
struct SoundSupply {
    std::shared_ptr<FluidSynth> synth;
    FluidAudioFunction function = nullptr;
    void* data = nullptr;
    /// Those that must follow the device's rate.
    std::vector<std::weak_ptr<FluidSynth>> followers;
};

// Both run for as long as the result lives, and throw if no device opens.
std::shared_ptr<void> startSound(const engine::Settings& settings, const SoundSupply& supply);
std::shared_ptr<void> startMidi(const engine::Settings& settings, FluidMidiHandler handler, void* data);

/// Runs the commands that are typed on the terminal, until the user quits. False if there is no line editor.
bool editLines(const shell::Shell& shell, const std::string& prompt);

}  // namespace tutti::fluid
