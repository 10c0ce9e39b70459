#include "engine/profiler/dry_run.h"

#include <chrono>
#include <cmath>

#include "base/os/system.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
DryRunResult profileDry(const DryRun& run) {
    // For the attacks to pass and the caches to fill.
    constexpr double kWarmUpSeconds = 0.2;

    Synth synth(run.settings);
    Profiler profiler(synth);
    synth.addBanks(run.banks);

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
    const auto began = std::chrono::steady_clock::now();
    const double ranBefore = os::threadSeconds();
    profiler.start(std::llround(run.seconds * synth.sampleRate()));
    while (!profiler.result()) {
        render();
    }
    const double ran = os::threadSeconds() - ranBefore;
    return {.profile = *profiler.result(),
            .generated = notes.describe(),
            .voices = notes.voices(),
            .threads = threadsFor(run.settings, audio::Pace::Live),
            .displaced =
                1 - ran / std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count()};
}

}  // namespace tutti::engine
