#pragma once

#include <span>

#include "audio/audio_options.h"
#include "audio/effect_chain.h"
#include "audio/mixer.h"
#include "audio/monitor.h"
#include "audio/voice_stage.h"
#include "base/realtime.h"

namespace tutti::audio {

/// The real-time half of the engine. One thread at a time renders.
class AudioHalf {
public:
    AudioHalf(Link& link, const AudioOptions& options);

    /// Renders the next `frames` frames, any number, into the left and right channel of each output.
    /// Mixer::mix() says what more channels get. However the frames are split between calls, the samples are
    /// the same.
    void render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING;

    /// [while nothing renders] Drops all voices, commands and tails, and returns to frame 0. Real-time safe.
    void rewind() noexcept;
    /// [while nothing renders] The effects lose their tails. Voices go on, and need their pitch corrected.
    void setSampleRate(double sampleRate);

    int outputs() const noexcept { return span_.outputs; }
    /// [rendering thread] Whether no voice sounds and the effects have died away.
    bool silent() const noexcept;

    ProbeBoard probes;
    // The stages, for an offline renderer that runs them side by side instead of calling render().
    Workers workers;
    VoiceStage voices;
    EffectChain effects;
    Mixer mixer;
    Monitor monitor;

private:
    Span span_;
};

}  // namespace tutti::audio
