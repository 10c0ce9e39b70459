#include "audio/effects/chorus.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tutti::audio {
namespace {

constexpr float kMaxDepthMs = 256;
constexpr float kMaxSpeedHz = 5;
/// The shortest delay after the dry sound, where the block by which the send is late allows it.
constexpr double kShortestMs = 1.5;
/// The most by which a delay changes in a block, at full depth and speed, and some to spare.
constexpr int kMaxDrift = 6 * kBlockFrames;
/// The part of the power that is common to both sides. The rest is in opposite phase, which is wide
/// in stereo and leaves the tone alone in mono.
constexpr double kMidShare = 0.03;

float shortestDelay(double sampleRate) {
    return static_cast<float>(std::max(kShortestMs * sampleRate / 1000 - kBlockFrames, 2.0));
}

int longestDelay(double sampleRate) {
    return static_cast<int>(shortestDelay(sampleRate) + kMaxDepthMs * sampleRate / 1000) + kOldestTap + 2;
}

/// The power of each side at level 1, as measured on FluidSynth, on which songs are balanced.
double wetPower(int voices) {
    const int pairs = voices / 2;
    return pairs == 0 ? 1 : 5.6 * pairs;
}

}  // namespace

Chorus::Chorus(double sampleRate, Target target)
    : sampleRate_(sampleRate),
      kernels_(chorusKernelsFor(target)),
      memory_(longestDelay(sampleRate) + kBlockFrames, kBlockFrames + kMaxDrift),
      crossfade_(sampleRate),
      silentFrames_(memory_.size()) {}

void Chorus::set(const EffectSettings& settings) noexcept {
    crossfade_.set(ensembleFor(*std::get_if<ChorusSettings>(&settings)));
}

void Chorus::clear() noexcept {
    crossfade_.reset();
    forget();
}

bool Chorus::idle() const noexcept {
    const auto oldest = [](const Ensemble& ensemble) { return ensemble.sweep.centre + ensemble.sweep.reach; };
    const auto frames = static_cast<int>(std::max(oldest(crossfade_.from()), oldest(crossfade_.to())));
    return silentFrames_ > frames + kOldestTap + kBlockFrames;
}

Chorus::Ensemble Chorus::ensembleFor(const ChorusSettings& settings) const noexcept {
    Ensemble ensemble;
    if (!settings.active || settings.voices <= 0) {
        return ensemble;
    }
    const int count = std::min(settings.voices, kMaxVoices);
    const auto reach = static_cast<float>(within(settings.depthMs, 0, kMaxDepthMs) * sampleRate_ / 2000);
    ensemble.input = 1;
    ensemble.count = count;
    ensemble.sweep = {Sweep::phaseOf(within(settings.speedHz, 0.1F, kMaxSpeedHz) / sampleRate_), 0,
                      shortestDelay(sampleRate_) + reach, reach};

    // The side gains go once round a circle. They add up to nothing, so the bass, in which all voices
    // are in phase, stays in the middle and does not build up.
    const double perVoice = within(settings.level, 0, 10) * std::sqrt(wetPower(count) / count);
    const double mid = count > 1 ? perVoice * std::sqrt(kMidShare) : 0;
    const double side = std::sqrt((perVoice * perVoice - mid * mid) * (count > 2 ? 2 : 1));
    for (int i = 0; i < count; ++i) {
        const double turns = static_cast<double>(i) / count;
        const double spread = side * std::cos(2 * std::numbers::pi * turns);
        ensemble.voices[i] = {Sweep::phaseOf(turns), static_cast<float>(mid + spread),
                              static_cast<float>(mid - spread)};
    }
    return ensemble;
}

bool Chorus::process(Frame blockStart, const float* send, float* left, float* right) noexcept {
    crossfade_.advance();
    const Ensemble& from = crossfade_.from();
    const Ensemble& to = crossfade_.to();
    if (from.count == 0 && to.count == 0) {
        forget();
        return false;
    }
    const bool silent = isSilent(send);
    if (silent && silentFrames_ >= memory_.size()) {
        return false;
    }
    // Silence is recorded too, in case the depth grows and reaches further back.
    silentFrames_ = silent ? silentFrames_ + kBlockFrames : 0;
    memory_.advance();
    kernels_.record(silent ? kSilentSend.data() : send, crossfade_.between(from.input, to.input),
                    memory_.at(0));
    memory_.mirror(0);
    if (idle()) {
        return false;
    }
    play(to, blockStart, left, right);
    if (crossfade_.moving()) {
        // A new speed or depth puts the taps elsewhere, so the old ones fade out as the new fade in.
        alignas(64) std::array<float, kBlockFrames> oldLeft;
        alignas(64) std::array<float, kBlockFrames> oldRight;
        play(from, blockStart, oldLeft.data(), oldRight.data());
        const Ramp oldShare = crossfade_.between(1, 0);
        for (int frame = 0; frame < kBlockFrames; ++frame) {
            left[frame] += oldShare.at(frame) * (oldLeft[frame] - left[frame]);
            right[frame] += oldShare.at(frame) * (oldRight[frame] - right[frame]);
        }
    }
    return true;
}

void Chorus::play(const Ensemble& ensemble, Frame blockStart, float* left, float* right) noexcept {
    Sweep sweep = ensemble.sweep;
    for (int i = 0; i < ensemble.count; ++i) {
        const Copy& voice = ensemble.voices[i];
        sweep.startPhase = voice.startPhase;
        const Ramp delay = sweep.delayIn(blockStart);
        // The pointer is taken at the oldest frame that the block may read, and then moved to the newest.
        const float end = delay.at(kBlockFrames);
        const auto least = static_cast<int>(std::min(delay.start, end)) - 1;
        const auto most = static_cast<int>(std::max(delay.start, end)) + 1;
        taps_[i] = {memory_.at(-most - kOldestTap) + (most - least),
                    {delay.start - static_cast<float>(least), delay.step},
                    voice.left,
                    voice.right};
    }
    kernels_.play({taps_.data(), static_cast<std::size_t>(ensemble.count)}, left, right);
}

void Chorus::forget() noexcept {
    if (silentFrames_ < memory_.size()) {
        memory_.clear();
        silentFrames_ = memory_.size();
    }
}

}  // namespace tutti::audio
