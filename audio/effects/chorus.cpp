#include "audio/effects/chorus.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/within.h"

namespace tutti::audio {
namespace {

constexpr float kMaxDepthMs = 256;
constexpr float kMaxSpeedHz = 5;
/// The shortest delay after the dry sound, where the block by which the send is late allows it.
constexpr double kShortestMs = 1.5;
/// The most by which a delay changes in a block, at full depth and speed, and some to spare.
constexpr int kMaxDrift = 6 * kBlockFrames;
constexpr float kMaxDelayMs = 50;
constexpr float kMostFeedback = 0.95F;
/// The part of the power in which all copies have the same sign.
constexpr double kCommonShare = 0.03;

float shortestDelay(double sampleRate) {
    return static_cast<float>(std::max(kShortestMs * sampleRate / 1000 - kBlockFrames, 2.0));
}

int longestDelay(double sampleRate) {
    return static_cast<int>(shortestDelay(sampleRate) + (kMaxDepthMs + kMaxDelayMs) * sampleRate / 1000) +
           kOldestTap + 2;
}

}  // namespace

Chorus::Chorus(const EffectContext& context)
    : sampleRate_(context.sampleRate),
      kernels_(chorusKernelsFor(context.target)),
      buses_(busKernelsFor(context.target)),
      memory_(longestDelay(sampleRate_) + kBlockFrames, kBlockFrames + kMaxDrift),
      crossfade_(sampleRate_),
      silentFrames_(memory_.size()) {}

void Chorus::set(const EffectSettings& settings) noexcept {
    if (const auto* own = std::get_if<ChorusSettings>(&settings)) {
        crossfade_.set(ensembleFor(*own));
    }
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
    const auto asked = static_cast<float>(within(settings.delayMs, 0, kMaxDelayMs) * sampleRate_ / 1000);
    // Songs may sweep faster than a user can, if they sweep less far.
    const float fastest = kMaxSpeedHz * kMaxDepthMs / within(settings.depthMs, kMaxDepthMs / 8, kMaxDepthMs);
    ensemble.sweep = {Sweep::phaseOf(within(settings.speedHz, 0, fastest) / sampleRate_), 0,
                      std::max(shortestDelay(sampleRate_), asked - kBlockFrames) + reach, reach,
                      settings.triangle};

    // One copy is in the middle, and two are left and right. The gains of more go once round a circle, on
    // which the sides are a quarter of a turn apart. So the sides are unrelated, which costs 3 dB in a mono
    // mix, and the bass, in which all copies are in phase, does not build up.
    const double level = within(settings.level, 0, 10) * std::sqrt(ChorusSettings::power(count));
    double leftSum = 0;
    for (int i = 0; i < count; ++i) {
        const double turns = static_cast<double>(i) / count;
        const auto gain = [&](int side) {
            const double round = std::cos(2 * std::numbers::pi * (turns + (side == kLeft ? 0.125 : -0.125)));
            return static_cast<float>(
                count <= 2 ? (count == 1 || i == side ? level : 0)
                           : level * (std::sqrt(kCommonShare) + std::sqrt(2 * (1 - kCommonShare)) * round) /
                                 std::sqrt(count));
        };
        ensemble.voices[i] = {Sweep::phaseOf(turns), gain(kLeft), gain(kRight)};
        leftSum += std::abs(gain(kLeft));
    }
    if (leftSum > 0 && std::abs(settings.feedback) > 0) {
        ensemble.feedback =
            static_cast<float>(std::clamp(settings.feedback, -kMostFeedback, kMostFeedback) / leftSum);
    }
    return ensemble;
}

bool Chorus::process(Frame blockStart, const Stereo* input, Stereo& output) noexcept {
    crossfade_.advance();
    const Ensemble& from = crossfade_.from();
    const Ensemble& to = crossfade_.to();
    if (from.count == 0 && to.count == 0) {
        forget();
        return false;
    }
    const bool silent = input == nullptr && !returned_;
    if (silent && silentFrames_ >= memory_.size()) {
        return false;
    }
    Row send = (input != nullptr ? *input : kSilentRows)[kLeft];
    if (returned_) {
        buses_.addScaled(*returned_, {1, 0}, send);
    }
    // Silence is recorded too, in case the depth grows and reaches further back.
    silentFrames_ = silent ? silentFrames_ + kBlockFrames : 0;
    memory_.advance();
    kernels_.record(send.data(), crossfade_.between(from.input, to.input), memory_.at(0));
    memory_.mirror(0);
    if (idle()) {
        return false;
    }

    play(to, blockStart, output);
    if (!crossfade_.moving()) {
        feedBack(output[kLeft], output[kLeft]);
        return true;
    }
    // A new speed or depth puts the taps elsewhere, so the old ones fade out as the new fade in.
    Stereo old;
    play(from, blockStart, old);
    feedBack(output[kLeft], old[kLeft]);
    for (const int side : {kLeft, kRight}) {
        buses_.blend(output[side], crossfade_.between(0, 1), old[side], crossfade_.between(1, 0));
    }
    return true;
}

/// It returns a block late, as the send comes, so the loop is as long as the delay that is heard.
void Chorus::feedBack(const Row& left, const Row& oldLeft) noexcept {
    returned_.reset();
    if (crossfade_.from().feedback != 0 || crossfade_.to().feedback != 0) {
        Row row = left;
        buses_.blend(row, crossfade_.between(0, crossfade_.to().feedback), oldLeft,
                     crossfade_.between(crossfade_.from().feedback, 0));
        if (!isQuiet(row) && std::isfinite(row[0])) {
            returned_ = row;
        }
    }
}

void Chorus::play(const Ensemble& ensemble, Frame blockStart, Stereo& output) noexcept {
    Sweep sweep = ensemble.sweep;
    for (int i = 0; i < ensemble.count; ++i) {
        const Copy& voice = ensemble.voices[i];
        sweep.startPhase = voice.startPhase;
        taps_[i] = tapOn(memory_, sweep.delayIn(blockStart), voice.left, voice.right);
    }
    kernels_.play({taps_.data(), static_cast<std::size_t>(ensemble.count)}, output[kLeft].data(),
                  output[kRight].data());
}

void Chorus::forget() noexcept {
    returned_.reset();
    if (silentFrames_ < memory_.size()) {
        memory_.clear();
        silentFrames_ = memory_.size();
    }
}

}  // namespace tutti::audio
