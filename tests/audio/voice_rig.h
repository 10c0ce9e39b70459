#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "audio/audio_half.h"
#include "tests/support/sound.h"

namespace tutti::test {

/// Sample memory with its guard frames.
struct RawSample {
    template <class Wave>
    RawSample(int frameCount, Wave wave)
        : length(frameCount), frames(length + kGuardFrames), low(frames.size()) {
        for (int i = 0; i < length; ++i) {
            const auto value = static_cast<std::int32_t>(std::lround(wave(i) * 0x1p23));
            frames[i] = static_cast<std::int16_t>(value >> 8);
            low[i] = static_cast<std::uint8_t>(value);
        }
    }

    /// Half scale.
    static RawSample sine(int period = 100, int cycles = 44) {
        return {period * cycles, [=](int i) { return std::sin(2 * std::numbers::pi * i / period) / 2; }};
    }

    SampleWindow window(LoopMode loop = LoopMode::Continuous, bool wide = true) const {
        return {frames.data(), wide ? low.data() : nullptr, 0, length, 0, length, loop};
    }

    int length;
    std::vector<std::int16_t> frames;
    std::vector<std::uint8_t> low;
};

inline const RawSample kSine = RawSample::sine();

/// The audio half by itself, driven by commands. It is dry and at gain 1 until told otherwise.
class VoiceRig {
public:
    explicit VoiceRig(const audio::AudioOptions& options = {}, int slots = 64, std::size_t ringSize = 0)
        : link(slots, ringSize), audio(link, options), sound{options.sampleRate, {}, {}} {}

    template <class Action>
    void at(Frame frame, const Action& action) {
        if (!link.commands.push(Command{frame, action})) {
            throw std::runtime_error("the command ring is full");
        }
    }

    /// Renders `frames` more and returns all the sound so far.
    const Sound& run(int frames) {
        const std::size_t done = sound.left.size();
        sound.left.resize(done + frames);
        sound.right.resize(done + frames);
        audio.render(std::array{&sound.left[done], &sound.right[done]}, frames);
        return sound;
    }

    const Sound& runSeconds(double seconds) { return run(static_cast<int>(seconds * sound.rate)); }

    std::vector<Report> reports() {
        std::vector<Report> all;
        for (Report report; link.reports.pop(report);) {
            all.push_back(report);
        }
        return all;
    }

    Link link;
    audio::AudioHalf audio;
    Sound sound;
};

}  // namespace tutti::test
