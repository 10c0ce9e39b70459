// What the probes cost a render call. Against a build with -Dprofiler=false, "idle" gives their cost at rest.
#include <benchmark/benchmark.h>

#include <array>
#include <vector>

#include "engine/profiler/generated_notes.h"
#include "tests/support/bank_builder.h"

namespace tutti::bench {
namespace {

void renderWithProbes(benchmark::State& state, bool collecting) {
    const auto frames = static_cast<int>(state.range(1));
    engine::Synth synth;
    const auto bank = banks::Bank::fromMemory(test::BankSpec{}.bytes(), "sine.sf2");
    bank->loadAll(1);
    synth.addBank(bank);
    const engine::GeneratedNotes notes(synth, {.notes = static_cast<int>(state.range(0)), .program = 0},
                                       [] { return false; });
    if (collecting) {
        synth.probes().start(midi::kNever);
    }
    std::vector<float> left(frames);
    std::vector<float> right(frames);
    for ([[maybe_unused]] auto turn : state) {
        synth.render(std::array{left.data(), right.data()}, frames);
    }
}

// Voices and frames: the shortest call that makes sense, and a usual one.
BENCHMARK_CAPTURE(renderWithProbes, idle, false)->Args({1, 64})->Args({200, 256});
BENCHMARK_CAPTURE(renderWithProbes, collecting, true)->Args({1, 64})->Args({200, 256});

}  // namespace
}  // namespace tutti::bench
