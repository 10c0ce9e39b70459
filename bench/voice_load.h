// Looping voices for the benchmarks of the audio half.
#pragma once

#include <cmath>
#include <stdexcept>
#include <vector>

#include "audio/voice_stage.h"

namespace tutti::bench {

struct VoiceLoad {
    const char* name = "";
    int voices = 256;
    Interpolation interpolation = Interpolation::FourPoint;
    /// The voices' pitches spread over the octave above this.
    Cents lowestPitch = -600;
    int loopFrames = 8000;
    /// Pitch, cutoff and volume all move.
    bool modulated = false;
};

/// The voices alone, from commands to buses.
class LoadedVoiceStage {
public:
    LoadedVoiceStage(const VoiceLoad& load, audio::Target target, audio::Workers& workers)
        : frames_(load.loopFrames + kGuardFrames),
          link_(load.voices),
          stage_(link_, {.target = target}, workers, probes_) {
        for (std::size_t i = 0; i < frames_.size(); ++i) {
            frames_[i] = static_cast<std::int16_t>(16000 * std::sin(0.06 * static_cast<double>(i)));
        }
        stage_.prepareSinc();
        const float depth = load.modulated ? 30 : 0;
        const SampleWindow region{frames_.data(),      nullptr, 0, load.loopFrames, 0, load.loopFrames,
                                  LoopMode::Continuous};
        for (int i = 0; i < load.voices; ++i) {
            const VoiceParams params{.pitch = load.lowestPitch + static_cast<float>(i * 379 % 1200),
                                     .modLfoToPitch = depth,
                                     .cutoff = 9000,
                                     .modLfoToCutoff = depth,
                                     .modLfoToVolume = depth,
                                     .sends = {0.2F, 0.1F}};
            const VoiceHandle handle{static_cast<std::uint32_t>(i), 1};
            if (!link_.commands.push({i, StartVoice{handle, region, params, {}, load.interpolation}})) {
                throw std::length_error("the ring is full");
            }
        }
    }

    void renderSpan() noexcept {
        stage_.receive(stage_.now() + kSpanFrames);
        stage_.render(span_, stage_.now() + kSpanFrames);
    }

private:
    std::vector<std::int16_t> frames_;
    Link link_;
    ProbeBoard probes_;
    audio::VoiceStage stage_;
    audio::Span span_{1, audio::Pace::Live};
};

}  // namespace tutti::bench
