#include "audio/audio_half.h"

#include <chrono>

#include "audio/scoped_flush_denormals.h"

namespace tutti::audio {

AudioHalf::AudioHalf(Link& link, const AudioOptions& options)
    : workers(options.threads - 1, options.pace),
      voices(link, options, workers, probes),
      effects(options),
      mixer(options),
      monitor(link, options),
      span_(options.outputs, options.pace, options.effectGroups) {}

void AudioHalf::render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
    if (frames <= 0) {
        return;
    }
    const ScopedFlushDenormals flush;
    probes.beginWrite();
    const auto writing = probes.begin();
    const auto began = std::chrono::steady_clock::now();
    const bool monitored = monitor.isOn();
    const Frame start = voices.now();
    const Frame end = start + frames;

    voices.reportStages(monitored);
    voices.receive(end);
    for (Frame from = start; from < end; from = voices.now()) {
        const auto block = probes.begin();
        voices.render(span_, end);
        effects.process(span_, workers, probes);
        mixer.mix(span_, from, voices.now(), channels, static_cast<int>(from - start));
        probes.end(Probe::Block, block);
    }
    if (monitored) {
        monitor.observe(channels.first(2 * outputs()), frames, end, voices.pool());
    }
    monitor.noteSilence(silent());
    monitor.noteTime(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(), frames);
    probes.end(Probe::Write, writing);
    if (probes.collecting()) {
        probes.endWrite(frames, end, voices.activeVoices());
    }
}

void AudioHalf::rewind() noexcept {
    voices.rewind();
    effects.rewind();
    mixer.rewind();
    monitor.rewind();
}

void AudioHalf::setSampleRate(double sampleRate) {
    effects.setSampleRate(sampleRate);
    voices.setSampleRate(sampleRate);
    mixer.setSampleRate(sampleRate);
    monitor.setSampleRate(sampleRate);
}

bool AudioHalf::silent() const noexcept {
    return voices.activeVoices() == 0 && effects.idle();
}

}  // namespace tutti::audio
