// The voices alone, from commands to buses, in ns per voice and frame.
#include <benchmark/benchmark.h>

#include <string>

#include "audio/scoped_flush_denormals.h"
#include "bench/voice_load.h"

namespace tutti::bench {
namespace {

void renderVoices(benchmark::State& state, const VoiceLoad& load, audio::Target target) {
    audio::Workers workers(0, audio::Pace::Offline);
    LoadedVoiceStage stage(load, target, workers);
    const audio::ScopedFlushDenormals flush;
    for (auto _ : state) {
        stage.renderSpan();
    }
    state.counters["per voice and frame"] = {
        static_cast<double>(load.voices) * kSpanFrames,
        benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

constexpr VoiceLoad kLoads[] = {
    {.name = "steady"},
    {.name = "modulated", .modulated = true},
    {.name = "few", .voices = 20},
    {.name = "short-loops", .loopFrames = 100},
    {.name = "octave-up", .lowestPitch = 1200},
    {.name = "two-octaves-up", .lowestPitch = 2400},
    {.name = "linear", .interpolation = Interpolation::Linear},
    {.name = "sinc", .interpolation = Interpolation::Sinc},
};

[[maybe_unused]] const bool kVoiceRegistered = [] {
    for (const audio::Target target : audio::supportedTargets()) {
        for (const VoiceLoad& load : kLoads) {
            const std::string name = "voices/" + std::string(audio::nameOf(target)) + "/" + load.name;
            benchmark::RegisterBenchmark(name.c_str(), renderVoices, load, target);
        }
    }
    return true;
}();

}  // namespace
}  // namespace tutti::bench
