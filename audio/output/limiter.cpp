#include "audio/output/limiter.h"

#include "audio/output/output_kernels.h"

#include <algorithm>
#include <cmath>

namespace tutti::audio {
namespace {

/// Leaves room for 16-bit dither.
constexpr double kCeiling = 0.9999;
/// The release aims this far past 1, and so arrives.
constexpr double kReleaseGoal = 1.01;
/// A peak that comes this near to needing the present gain renews the hold.
constexpr double kHoldMargin = 1.02;

}  // namespace

Limiter::Limiter(double sampleRate, Target target, const LimiterOptions& options)
    : countQuiet_(outputKernelsFor(target).countQuiet),
      threshold_(kThreshold * options.ceiling),
      ceiling_(kCeiling * options.ceiling),
      link_(options.link),
      holdFrames_(static_cast<int>(options.holdMs * sampleRate / 1000)),
      releasePerFrame_(1 / std::max(options.releaseMs * sampleRate / 1000, 1.0)) {}

void Limiter::process(float* left, float* right, int frames) noexcept {
    for (int i = countPassed(left, right, frames); i < frames;
         i += countPassed(left + i, right + i, frames - i)) {
        const auto [leftGain, rightGain] = follow(left[i], right[i]);
        left[i] = static_cast<float>(left[i] * leftGain);
        right[i] = static_cast<float>(right[i] * rightGain);
        ++i;
    }
}

std::array<double, 2> Limiter::needed(float left, float right) const noexcept {
    const float louder = std::max(std::abs(left), std::abs(right));
    const auto gainFor = [&](float own) {
        // The knee leaves the threshold with a slope of 1 and approaches the ceiling.
        const double peak = std::lerp(std::abs(own), louder, link_);
        const double knee = ceiling_ - threshold_;
        return peak > threshold_ ? (ceiling_ - knee * knee / (peak - threshold_ + knee)) / peak : 1;
    };
    return {gainFor(left), gainFor(right)};
}

std::array<double, 2> Limiter::follow(float& left, float& right) noexcept {
    if (!std::isfinite(left) || !std::isfinite(right)) {
        left = right = 0;
    }
    std::array<double, 2> gains = needed(left, right);
    for (std::size_t i = 0; i < sides_.size(); ++i) {
        Side& side = sides_[i];
        if (side.holdLeft > 0) {
            --side.holdLeft;
        } else {
            side.gain = std::min(1.0, side.gain + (kReleaseGoal - side.gain) * releasePerFrame_);
        }
        if (gains[i] < 1 && gains[i] < side.gain * kHoldMargin) {
            side = {std::min(side.gain, gains[i]), holdFrames_};
        }
        gains[i] = side.gain;
    }
    return gains;
}

}  // namespace tutti::audio
