// Throughput of the scalar, vector and parallel schemes, by the method of Orlarey, Fober and Letz,
// "Parallelization of Audio Applications with Faust".
// Usage: bench-schemes [CHART.svg]
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <deque>
#include <fstream>
#include <functional>
#include <future>
#include <memory>

#include "audio/effects/chorus.h"
#include "audio/effects/reverb.h"
#include "audio/output/meter.h"
#include "audio/scoped_flush_denormals.h"
#include "base/os/system.h"
#include "bench/bar_chart.h"
#include "bench/voice_load.h"
#include "engine/settings/configuration.h"
#include "tests/support/usual_effects.h"

namespace tutti::bench {
namespace {

constexpr int kWarmUpRuns = 128;
constexpr int kRuns = 2048;
/// Independent copies of each loop, which the parallel scheme deals out to its threads.
constexpr int kStrips = 8;

using Signal = std::array<audio::Row, audio::kSpanBlocks>;

struct Strip {
    Strip() {
        for (int i = 0; i < kSpanFrames; ++i) {
            input[i / kBlockFrames][i % kBlockFrames] = static_cast<float>(i * 7919 % 1009) / 1009 - 0.5F;
            sends[i / kBlockFrames][0] = input[i / kBlockFrames];
        }
    }

    Signal input;
    Signal left{};
    Signal right{};
    std::array<audio::Stereo, audio::kSpanBlocks> sends{};
    std::array<audio::Stereo, audio::kSpanBlocks> wet{};
    Frame now = 0;
    audio::Levels levels;
};

/// Processes kSpanFrames frames.
using Run = std::function<void()>;

/// `work` is given each strip and its number.
template <class Work>
Run onStrips(audio::Workers& workers, Work work) {
    return [&workers, work, strips = std::make_shared<std::array<Strip, kStrips>>()] {
        workers.run(kStrips, [&](int index) { work((*strips)[index], index); });
    };
}

Run copying(audio::Target target, audio::Workers& workers) {
    return onStrips(workers, [target](Strip& strip, int /*index*/) {
        if (target != audio::Target::Scalar) {
            std::memcpy(&strip.left, &strip.input, sizeof(Signal));
            return;
        }
        for (int block = 0; block < audio::kSpanBlocks; ++block) {
            // Volatile, or the compiler would make this a vector copy too.
            volatile float* to = strip.left[block].data();
            for (int frame = 0; frame < kBlockFrames; ++frame) {
                to[frame] = strip.input[block][frame];
            }
        }
    });
}

template <class Effect, auto kSettings>
Run effect(audio::Target target, audio::Workers& workers) {
    const auto effects = std::make_shared<std::deque<Effect>>();
    for (int i = 0; i < kStrips; ++i) {
        effects->emplace_back(audio::EffectContext{44100, target}).set(kSettings);
    }
    return onStrips(workers, [effects](Strip& strip, int index) {
        for (int block = 0; block < audio::kSpanBlocks; ++block, strip.now += kBlockFrames) {
            (*effects)[index].process(strip.now, &strip.sends[block], strip.wet[block]);
        }
    });
}

Run mixing(audio::Target target, audio::Workers& workers) {
    return onStrips(workers, [kernels = audio::busKernelsFor(target)](Strip& strip, int /*index*/) {
        for (int block = 0; block < audio::kSpanBlocks; ++block) {
            kernels.mixDown(std::array<const audio::Row*, 3>{&strip.input[block], &strip.right[block],
                                                             &strip.right[block]},
                            0.2F, 0.3F, strip.left[block].data());
        }
    });
}

Run metering(audio::Target target, audio::Workers& workers) {
    return onStrips(workers, [meter = audio::Meter(target)](Strip& strip, int /*index*/) {
        strip.levels = meter.measure(reinterpret_cast<const float*>(&strip.input),
                                     reinterpret_cast<const float*>(&strip.left), kSpanFrames);
    });
}

template <int kVoices>
Run voices(audio::Target target, audio::Workers& workers) {
    return [stage = std::make_shared<LoadedVoiceStage>(VoiceLoad{.voices = kVoices}, target, workers)] {
        stage->renderSpan();
    };
}

struct Job {
    const char* name;
    /// Signals of 4-byte samples that one run makes or, for the meter, reads.
    int signals;
    Run (*make)(audio::Target, audio::Workers&);
};

constexpr Job kJobs[] = {
    {"copy", kStrips, copying},
    {"reverb", 2 * kStrips, effect<audio::Reverb, test::kReverb>},
    {"fractional delay", 2 * kStrips,
     effect<audio::Chorus, test::with(test::kChorus, &ChorusSettings::voices, 1)>},
    {"mixer", kStrips, mixing},
    {"RMS meter", 2 * kStrips, metering},
    {"40 voices", 40, voices<40>},
    {"256 voices", 256, voices<256>},
};

double megabytesPerSecond(const Job& job, audio::Target target, int threads) {
    audio::Workers workers(threads - 1, audio::Pace::Offline);
    const Run run = job.make(target, workers);
    std::vector<double> seconds(kWarmUpRuns + kRuns);
    for (double& taken : seconds) {
        const auto start = std::chrono::steady_clock::now();
        run();
        taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    std::sort(seconds.begin() + kWarmUpRuns, seconds.end());
    return job.signals * kSpanFrames * 4e-6 / seconds[kWarmUpRuns + kRuns / 2];
}

/// The most that two threads can gain: about 2 on cores of their own, and far less on two halves of one.
double gainOfUnrelatedThreads() {
    const auto rate = [] {
        const audio::ScopedFlushDenormals flush;
        return megabytesPerSecond(*std::rbegin(kJobs), audio::bestTarget(), 1);
    };
    const double alone = rate();
    std::future<double> other = std::async(std::launch::async, rate);
    const double own = rate();
    return (own + other.get()) / alone;
}

int compareSchemes(const char* chartPath) {
    const audio::ScopedFlushDenormals flush;
    const audio::Target best = audio::bestTarget();
    const int cores = os::availableCores();
    fmt::print("| MB/s | Scalar | Vector ({}) | Parallel ({} threads) |\n| --- | --- | --- | --- |\n",
               nameOf(best), cores);
    std::vector<BarGroup> results;
    for (const Job& job : kJobs) {
        const std::array rates{megabytesPerSecond(job, audio::Target::Scalar, 1),
                               megabytesPerSecond(job, best, 1), megabytesPerSecond(job, best, cores)};
        fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} |\n", job.name, rates[0], rates[1], rates[2]);
        results.push_back({job.name, rates});
    }
    fmt::print("\nTwo threads that share nothing render {:.2f} times the voices of one.\n",
               gainOfUnrelatedThreads());
    if (chartPath != nullptr &&
        !(std::ofstream(chartPath) << barChart("Throughput in MB/s (logarithmic; longer is faster)",
                                               {"scalar", "vector", "parallel"}, results)
                                   << std::flush)) {
        fmt::print(stderr, "cannot write {}\n", chartPath);
        return 1;
    }
    return 0;
}

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    return tutti::bench::compareSchemes(count > 1 ? words[1] : nullptr);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
