#include "audio/output/look_ahead_limiter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tutti::audio {
namespace {

constexpr double kWholeCut = 0x1p40;

int framesOfStage(double sampleRate, const LimiterOptions& options) {
    return std::max(1, static_cast<int>(options.attackMs * sampleRate / 1000 / options.stages));
}

/// The gain must stay down from when a peak is seen until it is played.
LimiterOptions heldLonger(LimiterOptions options) {
    options.holdMs += options.attackMs;
    return options;
}

}  // namespace

LookAheadLimiter::LookAheadLimiter(double sampleRate, Target target, const LimiterOptions& options)
    : lookAhead_(options.stages * framesOfStage(sampleRate, options)),
      limiter_(sampleRate, target, heldLonger(options)),
      toSkip_(lookAhead_) {
    averages_.fill(
        std::vector(options.stages, Average{std::vector<std::int64_t>(lookAhead_ / options.stages + 1)}));
    frames_.fill(std::vector<float>(lookAhead_));
}

std::int64_t LookAheadLimiter::Average::next(std::int64_t cut) noexcept {
    sum += cut - std::exchange(cuts[place], cut);
    place = place + 1 == cuts.size() ? 0 : place + 1;
    return (sum + std::ssize(cuts) - 1) / std::ssize(cuts);
}

LookAheadLimiter::Sides LookAheadLimiter::process(const float* left, const float* right, int frames) {
    for (std::size_t side = 0; side < frames_.size(); ++side) {
        const float* added = side == 0 ? left : right;
        frames_[side].erase(frames_[side].begin(), frames_[side].begin() + givenOut_);
        frames_[side].insert(frames_[side].end(), added, added + frames);
    }
    const std::array played{frames_[0].data(), frames_[1].data()};
    const std::array seen{played[0] + lookAhead_, played[1] + lookAhead_};
    for (int i = 0; i < frames; ++i) {
        i += unsettled_ == 0 ? limiter_.countPassed(seen[0] + i, seen[1] + i, frames - i) : 0;
        if (i == frames) {
            break;
        }
        const std::array<double, 2> gains = limiter_.follow(seen[0][i], seen[1][i]);
        unsettled_ = gains[0] < 1 || gains[1] < 1 ? lookAhead_ + std::ssize(averages_[0])
                                                  : std::max(unsettled_ - 1, 0);
        const std::array<double, 2> most = limiter_.needed(played[0][i], played[1][i]);
        for (std::size_t side = 0; side < frames_.size(); ++side) {
            auto cut = static_cast<std::int64_t>(std::ceil((1 - gains[side]) * kWholeCut));
            for (Average& average : averages_[side]) {
                cut = average.next(cut);
            }
            // With a very short release, the gain can be on its way up again as a lesser peak is played.
            const double gain = std::min(1 - static_cast<double>(cut) / kWholeCut, most[side]);
            played[side][i] = static_cast<float>(played[side][i] * gain);
        }
    }
    givenOut_ = frames;
    const int skipped = std::min(toSkip_, frames);
    toSkip_ -= skipped;
    return {std::span(played[0] + skipped, played[0] + frames),
            std::span(played[1] + skipped, played[1] + frames)};
}

}  // namespace tutti::audio
