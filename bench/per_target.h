// Registers a benchmark once for each instruction set.
#pragma once

#include "audio/target.h"

#include <benchmark/benchmark.h>

#include <string>

namespace tutti::bench {

/// `body` takes the state and the target. The benchmarks are named NAME/TARGET.
template <class Body>
void onEveryTarget(const std::string& name, Body body) {
    for (const audio::Target target : audio::supportedTargets()) {
        benchmark::RegisterBenchmark((name + "/" + std::string(nameOf(target))).c_str(), body, target);
    }
}

/// Adds the time of one frame to the results.
inline void reportFrames(benchmark::State& state, int framesPerIteration) {
    state.counters["per_frame"] = benchmark::Counter(
        framesPerIteration, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

}  // namespace tutti::bench
