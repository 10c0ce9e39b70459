// The way of a command from the front half's push to its retirement, and of a report back.
#include <benchmark/benchmark.h>

#include "audio/sequencer.h"
#include "queues/link.h"

namespace tutti::bench {
namespace {

void commandsThroughTheSequencer(benchmark::State& state) {
    const auto batch = static_cast<int>(state.range(0));
    Link link(slotsFor(256));
    audio::Sequencer sequencer(link.commands);
    for (auto _ : state) {
        for (int i = 0; i < batch; ++i) {
            benchmark::DoNotOptimize(link.commands.push({i / 4, UpdateVoice{}}));
        }
        sequencer.receive(0);
        while (const audio::StoredCommand* stored = sequencer.take(batch)) {
            benchmark::DoNotOptimize(stored);
        }
        sequencer.retireTaken();
    }
    state.SetItemsProcessed(state.iterations() * batch);
}
BENCHMARK(commandsThroughTheSequencer)->Name("rings/commands")->Arg(1)->Arg(64)->Arg(2048);

void reportsBack(benchmark::State& state) {
    ReportRing ring(1024);
    Report report;
    for (auto _ : state) {
        benchmark::DoNotOptimize(ring.push(report));
        benchmark::DoNotOptimize(ring.pop(report));
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(reportsBack)->Name("rings/reports");

}  // namespace
}  // namespace tutti::bench
