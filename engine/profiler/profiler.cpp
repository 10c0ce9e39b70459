#include "engine/profiler/profiler.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "base/os/system.h"

namespace tutti::engine {
namespace {

struct ProbeName {
    const char* key;
    /// FluidSynth's, so that its tables and these can be read side by side.
    std::string_view label;
};

// In the order of Probe.
constexpr ProbeName kProbeNames[] = {
    {"write", "synth_write_*"},
    {"block", "synth_one_block"},
    {"dispatch", "synth_one_block:dispatch"},
    {"clear", "synth_one_block:clear"},
    {"one_voice", "synth_one_block:one voice"},
    {"all_voices", "synth_one_block:all voices"},
    {"reverb", "synth_one_block:reverb"},
    {"chorus", "synth_one_block:chorus"},
    {"note", "voice:note"},
    {"release", "voice:release"},
};
static_assert(std::size(kProbeNames) == kProbeCount);

double percentile99(const ProbeCounter& counter) {
    const std::int64_t rank = (counter.count * 99 + 99) / 100;
    int bucket = 0;
    for (std::int64_t seen = counter.histogram[0]; seen < rank && bucket + 1 < ProbeCounter::kBuckets;) {
        seen += counter.histogram[++bucket];
    }
    const std::int64_t middle = (ProbeCounter::leastIn(bucket) + ProbeCounter::leastIn(bucket + 1)) / 2;
    return static_cast<double>(std::clamp(middle, counter.least, counter.most));
}

/// `unit` is in microseconds.
ProbeFigures figuresOf(const ProbeCounter& counter, double unit) {
    const auto count = static_cast<double>(counter.count);
    return {.count = counter.count,
            .voices = static_cast<double>(counter.voices) / count,
            .least = static_cast<double>(counter.least) * unit,
            .mean = static_cast<double>(counter.total) / count * unit,
            .p99 = percentile99(counter) * unit,
            .most = static_cast<double>(counter.most) * unit};
}

std::string tableHeading(std::string_view what, double sampleRate, std::string_view rest) {
    return fmt::format(" {0:-<86}\n {1} (sr: {2:.0f} Hz, sp: {3:.2f} microsecond){4}\n {0:-<86}\n", "", what,
                       sampleRate, 1e6 / sampleRate, rest);
}

}  // namespace

std::optional<int> Profile::maxVoices() const noexcept {
    const double voiceLoad = loadPerVoice();
    if (voiceLoad <= 0) {
        return std::nullopt;
    }
    return static_cast<int>(std::clamp<double>((100 - effectsLoad()) / voiceLoad, 0, INT_MAX));
}

Profile readProfile(const ProbeBoard& board, double sampleRate, int threads) noexcept {
    Profile profile{.sampleRate = sampleRate, .frames = board.frames(), .threads = threads};
    const double frameMicroseconds = 1e6 / sampleRate;
    const double rendered = static_cast<double>(profile.frames) * frameMicroseconds;
    for (std::size_t index = 0; index < kProbeCount; ++index) {
        const auto probe = static_cast<Probe>(index);
        if (const ProbeCounter& counter = board.counter(probe); counter.count > 0) {
            ProbeFigures& figures = profile.probes[index];
            figures = figuresOf(counter, isLifetime(probe) ? frameMicroseconds : 1e-3);
            figures.load =
                isLifetime(probe) ? 0 : 100 * figures.mean * static_cast<double>(figures.count) / rendered;
        }
    }
    // The quotient of the sums: a mean of quotients would give the calls with few voices too much weight.
    profile.probes[static_cast<std::size_t>(Probe::OneVoice)].load =
        profile.voices() > 0
            ? 100 * 1e-3 * static_cast<double>(board.voiceWork()) / rendered / profile.voices()
            : 0;
    return profile;
}

const char* nameOf(Probe probe) noexcept {
    return kProbeNames[static_cast<std::size_t>(probe)].key;
}

std::string durationTable(const Profile& profile) {
    std::string table = tableHeading("Duration(microsecond) and cpu loads(%)", profile.sampleRate, "");
    table += fmt::format(" {:27}|Voices|{:>10}|{:>10}|{:>10}|{:>10}| Load(%)\n", "Code under profiling",
                         "min", "avg", "p99", "max");
    table += fmt::format(" {0:-<27}|------|{0:-<10}|{0:-<10}|{0:-<10}|{0:-<10}|--------\n", "");
    for (std::size_t index = 0; index < kProbeCount; ++index) {
        const ProbeFigures& figures = profile.probes[index];
        const bool lifetime = isLifetime(static_cast<Probe>(index));
        table += fmt::format(" {:27}|", kProbeNames[index].label);
        if (figures.count == 0) {
            table += " no profiling available\n";
            continue;
        }
        table += fmt::format("{:6.0f}|", figures.voices);
        for (const double time : {figures.least, figures.mean, figures.p99, figures.most}) {
            table += fmt::format("{:10.{}f}|", time, lifetime ? 0 : 3);
        }
        table += lifetime ? "\n" : fmt::format("{:8.4f}\n", figures.load);
    }
    return table;
}

std::string loadTable(const Profile& profile) {
    const std::optional<int> most = profile.maxVoices();
    return tableHeading("Cpu loads(%)", profile.sampleRate, " and maximum voices") +
           " nVoices| total(%)|voices(%)|reverb(%)|chorus(%)| voice(%)|estimated maxVoices\n"
           " -------|---------|---------|---------|---------|---------|-------------------\n" +
           fmt::format("{:8.0f}|{:9.3f}|{:9.3f}|{:9.3f}|{:9.3f}|{:9.5f}|{:>19}\n", profile.voices(),
                       profile.totalLoad(), profile.voicesLoad(), profile[Probe::Reverb].load,
                       profile[Probe::Chorus].load, profile[Probe::OneVoice].load,
                       most ? std::to_string(*most) : "not available");
}

Profiler::Profiler(Synth& synth)
    : synth_(synth), threads_(std::min(synth.audioHalf().voices.threads(), os::availableCores())) {
    if (!kProfiler) {
        throw ProfilerError("this build has no profiler: it was configured with -Dprofiler=false");
    }
    if (!synth.probes().tryLock()) {
        throw ProfilerError("another measurement is running");
    }
}

Profiler::~Profiler() {
    synth_.probes().stop();
    synth_.probes().unlock();
}

void Profiler::start(Frame frames) noexcept {
    synth_.probes().start(synth_.now() + frames);
}

std::optional<Profile> Profiler::result() const noexcept {
    if (!kProfiler || synth_.probes().status() != ProbeBoard::Status::Ready) {
        return std::nullopt;
    }
    return readProfile(synth_.probes(), synth_.sampleRate(), threads_);
}

}  // namespace tutti::engine
