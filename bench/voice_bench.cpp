// The voices alone, from commands to buses, in ns per voice and frame.
#include <benchmark/benchmark.h>

#include <cmath>
#include <string>
#include <vector>

#include "audio/scoped_flush_denormals.h"
#include "audio/voice_stage.h"

namespace tutti::bench {
namespace {

struct Load {
    const char* name;
    int voices = 256;
    Interpolation interpolation = Interpolation::FourPoint;
    /// The voices' pitches spread over the octave above this.
    Cents lowestPitch = -600;
    int loopFrames = 8000;
    /// Pitch, cutoff and volume all move.
    bool modulated = false;
};

void renderVoices(benchmark::State& state, const Load& load, audio::Target target) {
    std::vector<std::int16_t> frames(load.loopFrames + kSampleGuardFrames);
    for (std::size_t i = 0; i < frames.size(); ++i) {
        frames[i] = static_cast<std::int16_t>(16000 * std::sin(0.06 * static_cast<double>(i)));
    }
    Link link(load.voices);
    audio::Workers workers(0, audio::Pace::Offline);
    ProbeBoard probes;
    audio::VoiceStage stage(link, {.target = target}, workers, probes);
    stage.prepareSinc();
    for (int i = 0; i < load.voices; ++i) {
        const float depth = load.modulated ? 30 : 0;
        const VoiceParams params{.pitch = load.lowestPitch + static_cast<float>(i * 379 % 1200),
                                 .modLfoToPitch = depth,
                                 .cutoff = 9000,
                                 .modLfoToCutoff = depth,
                                 .modLfoToVolume = depth,
                                 .reverbSend = 0.2F,
                                 .chorusSend = 0.1F};
        const SampleRegion region{frames.data(),       nullptr, 0, load.loopFrames, 0, load.loopFrames,
                                  LoopMode::Continuous};
        if (!link.commands.push(
                {i,
                 StartVoice{{static_cast<std::uint32_t>(i), 1}, region, params, {}, load.interpolation}})) {
            return state.SkipWithError("the ring is full");
        }
    }
    const audio::ScopedFlushDenormals flush;
    audio::Span span(1);
    for (auto _ : state) {
        stage.receive(stage.now() + kSpanFrames);
        stage.render(span, stage.now() + kSpanFrames);
    }
    state.counters["per voice and frame"] = {
        static_cast<double>(load.voices) * kSpanFrames,
        benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

constexpr Load kLoads[] = {
    {.name = "steady"},
    {.name = "modulated", .modulated = true},
    {.name = "few", .voices = 20},
    {.name = "short-loops", .loopFrames = 100},
    {.name = "octave-up", .lowestPitch = 1200},
    {.name = "two-octaves-up", .lowestPitch = 2400},
    {.name = "linear", .interpolation = Interpolation::Linear},
    {.name = "sinc", .interpolation = Interpolation::Sinc},
};

[[maybe_unused]] const bool kRegistered = [] {
    for (const audio::Target target : audio::supportedTargets()) {
        for (const Load& load : kLoads) {
            const std::string name = "voices/" + std::string(audio::nameOf(target)) + "/" + load.name;
            benchmark::RegisterBenchmark(name.c_str(), renderVoices, load, target);
        }
    }
    return true;
}();

}  // namespace
}  // namespace tutti::bench
