#include "audio/audio_half.h"

#include <chrono>

#include "audio/scoped_flush_denormals.h"

namespace tutti::audio {
namespace {

/// Blocks times outputs from which the chorus is worth handing to a worker.
constexpr int kLeastSharedEffects = 256;

}  // namespace

AudioHalf::AudioHalf(Link& link, const AudioOptions& options)
    : workers(options.threads - 1, options.pace),
      voices(link, options, workers),
      reverb(options),
      chorus(options),
      mixer(options),
      monitor(link, options),
      span_(options.outputs) {}

void AudioHalf::render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
    if (frames <= 0) {
        return;
    }
    const ScopedFlushDenormals flush;
    const auto began = std::chrono::steady_clock::now();
    const bool monitored = monitor.isOn();
    const Frame start = voices.now();
    const Frame end = start + frames;

    voices.reportStages(monitored);
    voices.receive(end);
    for (Frame from = start; from < end; from = voices.now()) {
        voices.render(span_, end);
        runEffects();
        mixer.mix(span_, from, voices.now(), channels, static_cast<int>(from - start));
    }
    if (monitored) {
        monitor.observe(channels, frames, end, voices.pool());
    }
    monitor.noteTime(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(), frames);
}

void AudioHalf::runEffects() noexcept {
    if (workers.count() > 0 && (span_.end - span_.first) * span_.outputs >= kLeastSharedEffects) {
        workers.run(2, [this](int task) { task == 0 ? reverb.process(span_) : chorus.process(span_); });
    } else {
        reverb.process(span_);
        chorus.process(span_);
    }
}

bool AudioHalf::silent() const noexcept {
    return voices.activeVoices() == 0 && reverb.idle() && chorus.idle();
}

}  // namespace tutti::audio
