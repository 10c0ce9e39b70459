#include "audio/monitor.h"

#include <algorithm>
#include <cmath>

namespace tutti::audio {
namespace {

constexpr double kSnapshotSeconds = 0.02;
constexpr double kLoadSeconds = 0.25;
constexpr double kPeakFallPerSecond = 0.001;

}  // namespace

Monitor::Monitor(Link& link, const AudioOptions& options)
    : link_(link), sampleRate_(options.sampleRate), meter_(options.target), exchange_(link.slots) {}

void Monitor::noteTime(double seconds, int frames) noexcept {
    const double rendered = frames / sampleRate_;
    const double weight = rendered / (rendered + kLoadSeconds);
    load_.store(static_cast<float>(std::lerp(load(), seconds / rendered, weight)), std::memory_order_relaxed);
}

void Monitor::observe(std::span<float* const> channels, int frames, Frame now,
                      const VoicePool& voices) noexcept {
    for (std::size_t channel = 0; channel < channels.size(); channel += 2) {
        levels_ += meter_.measure(channels[channel], channels[channel + 1], frames);
    }
    frames_ += frames;
    if (frames_ >= kSnapshotSeconds * sampleRate_) {
        publish(now, voices);
    }
}

void Monitor::rewind() noexcept {
    Snapshot& snapshot = exchange_.draft();
    snapshot.voices.clear();
    snapshot = {.voices = std::move(snapshot.voices)};
    exchange_.publish();
    published_ = 0;
    peak_ = {};
    noteSilence(true);
}

void Monitor::publish(Frame now, const VoicePool& voices) noexcept {
    Snapshot& snapshot = exchange_.draft();
    snapshot.frame = now;
    voices.snapshot(snapshot.voices);
    const auto fall =
        static_cast<float>(std::pow(kPeakFallPerSecond, static_cast<double>(now - published_) / sampleRate_));
    for (const int side : {kLeft, kRight}) {
        const Levels::Side& measured = side == kLeft ? levels_.left : levels_.right;
        peak_[side] = std::max(measured.peak, peak_[side] * fall);
        snapshot.rms[side] = static_cast<float>(std::sqrt(measured.sumOfSquares / frames_));
    }
    snapshot.peak = peak_;
    snapshot.load = load();
    snapshot.xruns = xruns();
    snapshot.lateCommands = link_.lateCommands.load(std::memory_order_relaxed);
    snapshot.refusedNotes = link_.refusedNotes.load(std::memory_order_relaxed);
    exchange_.publish();
    published_ = now;
    frames_ = 0;
    levels_ = {};
}

}  // namespace tutti::audio
