#include "audio/output/limiter.h"

#include "audio/output/output_kernels.h"

#include <algorithm>
#include <cmath>

namespace tutti::audio {
namespace {

/// Leaves room for 16-bit dither.
constexpr double kCeiling = 0.9999;
/// Half a period of 20 Hz, so that the gain stands still through any steady tone.
constexpr double kHoldSeconds = 0.025;
constexpr double kReleaseSeconds = 0.1;
/// The release aims this far past 1, and so arrives.
constexpr double kReleaseGoal = 1.01;
/// A peak that comes this near to needing the present gain renews the hold.
constexpr double kHoldMargin = 1.02;

/// The knee leaves the threshold with a slope of 1 and approaches the ceiling.
double gainFor(double peak) {
    constexpr double kKnee = kCeiling - Limiter::kThreshold;
    return (kCeiling - kKnee * kKnee / (peak - Limiter::kThreshold + kKnee)) / peak;
}

}  // namespace

Limiter::Limiter(double sampleRate, Target target)
    : countQuiet_(outputKernelsFor(target).countQuiet),
      holdFrames_(static_cast<int>(kHoldSeconds * sampleRate)),
      releasePerFrame_(1 / (kReleaseSeconds * sampleRate)) {}

void Limiter::process(float* left, float* right, int frames) noexcept {
    for (int done = 0; done < frames;) {
        if (gain_ == 1) {
            done += countQuiet_(left + done, right + done, frames - done, kThreshold);
        }
        done += limit(left + done, right + done, frames - done);
    }
}

void Limiter::clear() noexcept {
    gain_ = 1;
    holdLeft_ = 0;
}

int Limiter::limit(float* left, float* right, int frames) noexcept {
    for (int i = 0; i < frames; ++i) {
        if (!std::isfinite(left[i]) || !std::isfinite(right[i])) {
            left[i] = right[i] = 0;
        }
        if (holdLeft_ > 0) {
            --holdLeft_;
        } else {
            gain_ = std::min(1.0, gain_ + (kReleaseGoal - gain_) * releasePerFrame_);
        }
        if (const float peak = std::max(std::abs(left[i]), std::abs(right[i])); peak > kThreshold) {
            if (const double needed = gainFor(peak); needed < gain_ * kHoldMargin) {
                gain_ = std::min(gain_, needed);
                holdLeft_ = holdFrames_;
            }
        }
        left[i] = static_cast<float>(left[i] * gain_);
        right[i] = static_cast<float>(right[i] * gain_);
        if (gain_ == 1) {
            holdLeft_ = 0;
            return i + 1;
        }
    }
    return frames;
}

}  // namespace tutti::audio
