// For a build without the libraries of sound cards and terminals.
#include "hosts/fluidsynth/drivers.h"

namespace tutti::fluid {

std::shared_ptr<void> startSound(const engine::Settings& /*settings*/, const SoundSupply& /*supply*/) {
    throw std::runtime_error("this Tutti was built without sound devices");
}

std::shared_ptr<void> startMidi(const engine::Settings& /*settings*/, FluidMidiHandler /*handler*/,
                                void* /*data*/) {
    throw std::runtime_error("this Tutti was built without MIDI devices");
}

bool editLines(const shell::Shell& /*shell*/, const std::string& /*prompt*/) {
    return false;
}

}  // namespace tutti::fluid
