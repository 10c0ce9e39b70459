#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

#include "engine/synth/synth.h"
#include "queues/probes.h"

namespace tutti::engine {

/// What one probe saw. Times are in microseconds, and all is 0 if it never ran.
struct ProbeFigures {
    std::int64_t count = 0;
    /// How many sounded, on average.
    double voices = 0;
    double least = 0;
    double mean = 0;
    /// The 99th percentile, within 4 %.
    double p99 = 0;
    double most = 0;
    /// Its time as a percentage of the time rendered. 0 for a lifetime.
    double load = 0;
};

/// One measurement. Loads are percentages of the time rendered.
struct Profile {
    double sampleRate = 0;
    Frame frames = 0;
    /// That can render voices side by side.
    int threads = 1;
    std::array<ProbeFigures, kProbeCount> probes{};

    const ProbeFigures& operator[](Probe probe) const noexcept {
        return probes[static_cast<std::size_t>(probe)];
    }
    double voices() const noexcept { return (*this)[Probe::Write].voices; }
    double totalLoad() const noexcept { return (*this)[Probe::Write].load; }
    double effectsLoad() const noexcept { return (*this)[Probe::Reverb].load + (*this)[Probe::Chorus].load; }
    /// All that is not an effect.
    double voicesLoad() const noexcept { return std::max(totalLoad() - effectsLoad(), 0.0); }
    /// What each voice adds once there are enough to keep all threads busy.
    double loadPerVoice() const noexcept { return (*this)[Probe::OneVoice].load / threads; }
    /// The voices that would fill the time which the effects leave. Nothing if no voice sounded.
    std::optional<int> maxVoices() const noexcept;
};

/// The result that `board` holds while it is Ready.
Profile readProfile(const ProbeBoard& board, double sampleRate, int threads = 1) noexcept;

/// As in JSON: "write", "one_voice", ...
const char* nameOf(Probe probe) noexcept;
constexpr bool isLifetime(Probe probe) noexcept {
    return probe == Probe::Note || probe == Probe::Release;
}
/// A line for each probe.
std::string durationTable(const Profile& profile);
/// The loads and the estimate, in one line under their heading.
std::string loadTable(const Profile& profile);

class ProfilerError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The right to measure a Synth, which one Profiler at a time has. Past its construction it is real-time
/// safe, and in every mode it may be used while another thread renders.
class Profiler {
public:
    /// Throws ProfilerError if there is another, or if the probes are compiled out.
    explicit Profiler(Synth& synth);
    Profiler(const Profiler&) = delete;
    Profiler& operator=(const Profiler&) = delete;
    ~Profiler();

    /// Measures the render calls that make the next `frames` frames, and at least one. It abandons an
    /// earlier measurement.
    void start(Frame frames) noexcept;
    /// Nothing until those frames have been rendered.
    std::optional<Profile> result() const noexcept;

private:
    Synth& synth_;
    int threads_;
};

}  // namespace tutti::engine
