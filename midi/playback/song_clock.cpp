#include "midi/playback/song_clock.h"

#include <algorithm>
#include <cmath>

namespace tutti::midi {
namespace {

/// Thousands of years. The slowest song at the slowest tempo would overflow a Frame.
constexpr double kFarthestFrame = 0x1p60;

}  // namespace

void SongClock::anchor(const TempoMap& map, const Tempo& tempo, double seconds, Frame frame) noexcept {
    map_ = &map;
    tempo_ = tempo;
    anchorProgress_ = tempo.fixedBpm ? map.tickAt(seconds) : seconds;
    anchorFrame_ = frame;
    anchorFraction_ = 0;
}

void SongClock::continueWith(const TempoMap& next, Tick tick, Tick nextTick) noexcept {
    const Frame nearest = frameAt(tick);
    anchorFraction_ = framesAfterAnchor(tick) - static_cast<double>(nearest - anchorFrame_);
    anchorFrame_ = nearest;
    anchorProgress_ =
        tempo_.fixedBpm ? static_cast<double>(nextTick) : next.secondsAt(static_cast<double>(nextTick));
    map_ = &next;
}

Frame SongClock::frameAt(Tick tick) const noexcept {
    return anchorFrame_ +
           static_cast<Frame>(std::floor(std::min(framesAfterAnchor(tick), kFarthestFrame) + 0.5));
}

double SongClock::secondsAt(Frame frame) const noexcept {
    const double frames = std::max(0.0, static_cast<double>(frame - anchorFrame_) - anchorFraction_);
    const double progress = anchorProgress_ + frames / framesPerProgress();
    return tempo_.fixedBpm ? map_->secondsAt(std::min<double>(progress, kMaxTicks)) : progress;
}

double SongClock::framesPerProgress() const noexcept {
    return sampleRate_ / (tempo_.fixedBpm ? *tempo_.fixedBpm / 60 * map_->ticksPerBeat() : tempo_.multiplier);
}

double SongClock::framesAfterAnchor(Tick tick) const noexcept {
    const auto exact = static_cast<double>(tick);
    const double progress = tempo_.fixedBpm ? exact : map_->secondsAt(exact);
    return anchorFraction_ + (progress - anchorProgress_) * framesPerProgress();
}

}  // namespace tutti::midi
