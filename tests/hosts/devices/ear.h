#pragma once

#include <cmath>
#include <cstring>

#include "tests/support/process.h"
#include "tests/support/sound.h"

namespace tutti::test {

/// Listens through a recording program, which writes stereo floats at 48 kHz to its standard output.
class Ear {
public:
    Ear(const std::vector<std::string>& command, const ProcessOptions& options)
        : recorder_(command, options) {}

    /// On a sink of the PulseAudio server, which may be PipeWire's.
    static std::unique_ptr<Ear> onSink(const std::string& sink, const ProcessOptions& options) {
        return std::make_unique<Ear>(
            std::vector<std::string>{"parec", "--device=" + sink + ".monitor", "--format=float32le",
                                     "--rate=48000", "--channels=2", "--latency-msec=20"},
            options);
    }

    bool awaitStart() const {
        return waitUntil([&] { return !recorder_.output().empty(); });
    }

    /// Waits for a new tenth of a second that passes the test.
    bool comesToHear(const std::function<bool(const Sound&)>& test) const {
        std::vector<float> samples(2 * 4800);
        const std::size_t size = samples.size() * sizeof(float);
        const std::size_t old = recorder_.output().size();
        return waitUntil([&] {
            const std::string bytes = recorder_.output();
            if (bytes.size() < old + size) {
                return false;
            }
            std::memcpy(samples.data(), &bytes[(bytes.size() - size) / 8 * 8], size);
            return test(Sound::fromInterleaved(samples, 48000));
        });
    }

    /// The same for a pitch, or silence for 0.
    bool comesToHear(double hertz) const {
        return comesToHear([&](const Sound& sound) { return holdsPitch(sound, hertz); });
    }

    static bool holdsPitch(const Sound& sound, double hertz) {
        return hertz == 0
                   ? sound.level(0, 0.1) < -120
                   : sound.level(0, 0.1) > -40 && std::abs(centsBetween(hertz, sound.pitch(0, 0.1))) < 2;
    }

private:
    Process recorder_;
};

}  // namespace tutti::test
