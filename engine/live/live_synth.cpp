#include "engine/live/live_synth.h"

#include <algorithm>
#include <cmath>

#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// -80 dBFS.
constexpr float kFaintestAudible = 1e-4F;

Settings madeThreadSafe(Settings settings) {
    settings.setNumber(Param::ThreadSafe, 1);
    return settings;
}

}  // namespace

LiveSynth::LiveSynth(const Settings& settings, const SynthOptions& options,
                     std::function<void(const std::string&)> warn)
    : synth_(madeThreadSafe(settings), options),
      loader_(synth_, std::move(warn)),
      driver_(synth_, Driver::Mode::Live),
      inbox_(synth_),
      clock_(synth_.sampleRate()),
      limiters_(settings, synth_.outputs(), true) {}

void LiveSynth::render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
    driver_.setFreewheeling(inOrder_ = false);
    renderLimited(channels, frames);
}

void LiveSynth::renderInOrder(std::span<float* const> channels, int frames) {
    if (!std::exchange(inOrder_, true)) {
        loader_.finish();
    }
    driver_.setFreewheeling(true);
    inbox_.drain();
    renderLimited(channels, frames);
}

void LiveSynth::renderLimited(std::span<float* const> channels, int frames) {
    if (rendering_.test_and_set(std::memory_order_acquire)) {
        for (float* channel : channels) {
            std::fill_n(channel, frames, 0.0F);
        }
        return;
    }
    const Frame end = synth_.now() + frames;
    clock_.observe(ArrivalClock::seconds(), end);
    driver_.render(channels, frames);
    limiters_.process(channels, frames);
    if (fading_.load(std::memory_order_relaxed)) {
        fade(channels, frames);
    }
    if (std::ranges::any_of(channels, [frames](const float* channel) {
            return std::any_of(channel, channel + frames,
                               [](float x) { return std::abs(x) > kFaintestAudible; });
        })) {
        lastAudible_.store(end, std::memory_order_relaxed);
    }
    rendering_.clear(std::memory_order_release);
}

void LiveSynth::setSampleRate(double sampleRate) {
    while (rendering_.test_and_set(std::memory_order_acquire)) {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    try {
        synth_.setSampleRate(sampleRate);
        clock_.setSampleRate(sampleRate);
        setBurst(burst_.load(std::memory_order_relaxed));
        limiters_ = Limiters(synth_.settings(), synth_.outputs(), true);
    } catch (...) {
        rendering_.clear(std::memory_order_release);
        throw;
    }
    rendering_.clear(std::memory_order_release);
}

void LiveSynth::fade(std::span<float* const> channels, int frames) noexcept {
    const auto step = static_cast<float>(1 / (kFadeSeconds * synth_.sampleRate()));
    for (int frame = 0; frame < frames; ++frame) {
        fadeGain_ = std::max(fadeGain_ - step, 0.0F);
        for (float* channel : channels) {
            channel[frame] *= fadeGain_;
        }
    }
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
