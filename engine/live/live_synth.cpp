#include "engine/live/live_synth.h"

#include <algorithm>
#include <utility>

namespace tutti::engine {
namespace {

Settings madeThreadSafe(Settings settings) {
    settings.setNumber(Param::ThreadSafe, 1);
    return settings;
}

}  // namespace

LiveSynth::LiveSynth(const Settings& settings, const SynthOptions& options,
                     std::function<void(const std::string&)> warn)
    : LiveSource(settings),
      synth_(madeThreadSafe(settings), options),
      loader_(synth_, std::move(warn)),
      driver_(synth_, Driver::Mode::Live),
      clock_(synth_.sampleRate()),
      inbox_({.receive = [this](Frame frame, const midi::Event& event) { synth_.route(frame, event); },
              .now = [this] { return synth_.now(); },
              .arrivalFrame = [this] { return arrivalFrame(); }}) {}

void LiveSynth::produce(std::span<float* const> channels, int frames, bool inOrder) {
    if (!std::exchange(inOrder_, inOrder) && inOrder) {
        loader_.finish();
    }
    driver_.setFreewheeling(inOrder);
    if (inOrder) {
        inbox_.drain();
    }
    clock_.observe(ArrivalClock::seconds(), synth_.now() + frames);
    driver_.render(channels, frames);
}

void LiveSynth::followRate(double sampleRate) {
    synth_.setSampleRate(sampleRate);
    clock_.setSampleRate(sampleRate);
    setBurst(burst_.load(std::memory_order_relaxed));
}

void LiveSynth::setBurst(int frames) noexcept {
    burst_.store(frames, std::memory_order_relaxed);
    driver_.setBurst(frames);
}

Frame LiveSynth::arrivalFrame() const noexcept {
    // After a dropout the clock is ahead for a moment. The upper bound keeps the delay short meanwhile.
    const Frame earliest = synth_.now();
    return std::clamp(clock_.frameAt(ArrivalClock::seconds()), earliest,
                      earliest + 2 * burst_.load(std::memory_order_relaxed));
}

}  // namespace tutti::engine
