#include "engine/live/live_source.h"

#include <algorithm>
#include <cmath>
#include <mutex>

namespace tutti::engine {
namespace {

/// -80 dBFS.
constexpr float kFaintestAudible = 1e-4F;

Limiters limitersOf(const Settings& settings) {
    return {settings, settings.as<int>(Param::AudioChannels), true};
}

}  // namespace

LiveSource::LiveSource(const Settings& settings)
    : settings_(settings), limiters_(limitersOf(settings)), sampleRate_(settings.number(Param::SampleRate)) {}

void LiveSource::renderLimited(std::span<float* const> channels, int frames, bool inOrder) {
    const std::unique_lock lock(gate_, std::try_to_lock);
    if (!lock) {
        for (float* channel : channels) {
            std::fill_n(channel, frames, 0.0F);
        }
        return;
    }
    produce(channels, frames, inOrder);
    const Frame end = now() + frames;
    now_.store(end, std::memory_order_relaxed);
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
}

void LiveSource::setSampleRate(double sampleRate) {
    const std::scoped_lock lock(gate_);
    followRate(sampleRate);
    sampleRate_.store(sampleRate, std::memory_order_relaxed);
    settings_.setNumber(Param::SampleRate, sampleRate);
    limiters_ = limitersOf(settings_);
}

void LiveSource::fade(std::span<float* const> channels, int frames) noexcept {
    const auto step = static_cast<float>(1 / (kFadeSeconds * sampleRate()));
    for (int frame = 0; frame < frames; ++frame) {
        fadeGain_ = std::max(fadeGain_ - step, 0.0F);
        for (float* channel : channels) {
            channel[frame] *= fadeGain_;
        }
    }
}

}  // namespace tutti::engine
