#include "engine/profiler/dry_run.h"

#include <cmath>
#include <ctime>

#include "engine/configuration.h"

namespace tutti::engine {
namespace {

double secondsOn(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

DryRunResult profileDry(const DryRun& run) {
    // For the attacks to pass and the caches to fill.
    constexpr double kWarmUpSeconds = 0.2;

    Synth synth(run.settings);
    Profiler profiler(synth);
    for (const StackedBank& stacked : run.banks) {
        synth.addBank(stacked.bank, stacked.offset);
    }
    const int period = run.settings.as<int>(Param::PeriodSize);
    std::vector<std::vector<float>> buffers(2 * synth.outputs(), std::vector<float>(period));
    std::vector<float*> channels;
    channels.reserve(buffers.size());
    for (std::vector<float>& buffer : buffers) {
        channels.push_back(buffer.data());
    }
    const auto render = [&] {
        synth.render(channels, period);
        return true;
    };

    const GeneratedNotes notes(synth, run.load, render);
    for (const Frame warm = synth.now() + std::llround(kWarmUpSeconds * synth.sampleRate());
         synth.now() < warm;) {
        render();
    }
    const double began = secondsOn(CLOCK_MONOTONIC);
    const double ranBefore = secondsOn(CLOCK_THREAD_CPUTIME_ID);
    profiler.start(std::llround(run.seconds * synth.sampleRate()));
    while (!profiler.result()) {
        render();
    }
    const double ran = secondsOn(CLOCK_THREAD_CPUTIME_ID) - ranBefore;
    return {.profile = *profiler.result(),
            .generated = notes.describe(),
            .voices = notes.voices(),
            .threads = threadsFor(run.settings, audio::Pace::Live),
            .displaced = 1 - ran / (secondsOn(CLOCK_MONOTONIC) - began)};
}

}  // namespace tutti::engine
