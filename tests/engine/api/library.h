// Synthesizers made through the public headers, and their sound.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <tutti/tutti.hpp>

#include "tests/engine/api/reference.h"

namespace tutti::test {

inline Bank bankOf(const BankSpec& spec = smallBank()) {
    const Bytes bytes = spec.bytes();
    return Bank::fromMemory(bytes.data(), bytes.size(), "small.sf2");
}

inline Song songOf(const Bytes& bytes) {
    return Song::fromMemory(bytes.data(), bytes.size());
}

inline Synth synthWithBank(const Settings& settings = {}, tutti_mode mode = TUTTI_OFFLINE) {
    Synth synth(settings, mode);
    synth.addBank(bankOf());
    return synth;
}

inline Synth playing(const Bytes& song, const Settings& settings = {}, tutti_mode mode = TUTTI_OFFLINE) {
    Synth synth = synthWithBank(settings, mode);
    synth.player().add(songOf(song));
    synth.player().play();
    return synth;
}

inline Settings dry() {
    Settings settings;
    settings.set("synth.reverb.active", 0).setText("synth.chorus.active", "off");
    return settings;
}

template <class Sample = float>
std::vector<Sample> pull(Synth& synth, std::size_t frames, std::size_t buffer = 512, int channels = 2) {
    std::vector<Sample> samples(channels * frames);
    for (std::size_t done = 0; done < frames; done += buffer) {
        if (synth.render(&samples[channels * done], std::min(buffer, frames - done), channels) != TUTTI_OK) {
            FAIL("rendering failed");
        }
    }
    return samples;
}

inline Sound hear(Synth& synth, double seconds) {
    return Sound::fromInterleaved(pull(synth, std::lround(seconds * 44100)), 44100);
}

}  // namespace tutti::test
