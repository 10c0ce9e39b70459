#include "audio/effects/filter_stages.h"

#include "base/within.h"

namespace tutti::audio {

void StereoFilter::run(const Tuning& from, const Tuning& to, Stereo& rows) noexcept {
    const auto scale = [](const Tuning& tuning) { return 1 / (1 + tuning.g * (tuning.g + tuning.k)); };
    const Ramp keep = Ramp::between(scale(from), scale(to));
    const Ramp drive = Ramp::between(from.g * scale(from), to.g * scale(to));
    const Ramp feed = Ramp::between(from.g * from.g * scale(from), to.g * to.g * scale(to));
    const Ramp ofInput = Ramp::between(from.input, to.input);
    const Ramp ofBand = Ramp::between(from.band, to.band);
    const Ramp ofLow = Ramp::between(from.low, to.low);
    StereoFilter now = *this;
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        for (int side = 0; side < 2; ++side) {
            const float input = rows[side][frame];
            const float rest = input - now.low[side];
            const float bandPass = keep.at(frame) * now.band[side] + drive.at(frame) * rest;
            const float lowPass = now.low[side] + drive.at(frame) * now.band[side] + feed.at(frame) * rest;
            now.band[side] = 2 * bandPass - now.band[side];
            now.low[side] = 2 * lowPass - now.low[side];
            rows[side][frame] =
                ofInput.at(frame) * input + ofBand.at(frame) * bandPass + ofLow.at(frame) * lowPass;
        }
    }
    *this = now;
}

StereoFilter::Tuning Equalizer::tuningOf(const EqualizerSettings::Band& band) const noexcept {
    const float root = std::pow(10.0F, band.decibels / 40);
    const float g = warped(band.hertz);
    const float k = 1 / within(band.q, 0.1F, 20);
    switch (band.shape) {
    case EqualizerSettings::Shape::LowShelf:
        return {g / std::sqrt(root), k, 1, k * (root - 1), root * root - 1};
    case EqualizerSettings::Shape::HighShelf:
        return {g * std::sqrt(root), k, root * root, k * (1 - root) * root, 1 - root * root};
    default:
        return {g, k / root, 1, k / root * (root * root - 1), 0};
    }
}

void Equalizer::run(const Stereo& dry, Stereo& wet) noexcept {
    wet = dry;
    const Ramp progress = fade_.between(0, 1);
    for (std::size_t i = 0; i < state_.size(); ++i) {
        const EqualizerSettings::Band& first = from().bands[i];
        const EqualizerSettings::Band& last = to().bands[i];
        if (first.decibels == 0 && last.decibels == 0) {
            state_[i] = {};
            continue;
        }
        if (known_[i].first != last || last.decibels == 0) {
            known_[i] = {last, tuningOf(last)};
        }
        const StereoFilter::Tuning& b = known_[i].second;
        const StereoFilter::Tuning a = first == last ? b : tuningOf(first);
        const auto after = [&](int frames) -> StereoFilter::Tuning {
            const auto between = [t = progress.at(frames)](float x, float y) { return x + t * (y - x); };
            return {between(a.g, b.g), between(a.k, b.k), between(a.input, b.input), between(a.band, b.band),
                    between(a.low, b.low)};
        };
        state_[i].run(after(0), after(kBlockFrames), wet);
    }
}

void Wah::run(const Stereo& dry, Stereo& wet) noexcept {
    /// The level that moves the filter half of the way.
    constexpr float kHalfWay = 0.1F;
    constexpr float kRiseHz = 20;
    constexpr float kFallHz = 1.5F;
    const auto tuning = [&](int edge) -> StereoFilter::Tuning {
        const float level = state_.levels[edge];
        const float octaves = at(edge, &Settings::depth) * sine(turnsAt(edge)) +
                              at(edge, &Settings::sensitivity) * level / (level + kHalfWay);
        const float k = 1 / within(at(edge, &Settings::q), 0.3F, 20);
        const float lowPass = at(edge, &Settings::lowPass);
        // The peak of the band-pass rises as the root of Q, which keeps the loudness about even.
        return {warped(at(edge, &Settings::hertz) * std::exp2(octaves)), k, 0, (1 - lowPass) * std::sqrt(k),
                lowPass};
    };
    wet = dry;
    state_.filter.run(tuning(0), tuning(1), wet);

    float peak = 0;
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        peak = std::max(peak, std::abs(dry[kLeft][frame]) + std::abs(dry[kRight][frame]));
    }
    const float level = state_.levels[1];
    state_.levels = {level,
                     level + (peak - level) * smoothing((peak > level ? kRiseHz : kFallHz) * kBlockFrames)};
}

void Phaser::run(const Stereo& dry, Stereo& wet) noexcept {
    const auto coefficient = [&](int edge) {
        const float g =
            warped(at(edge, &Settings::hertz) * std::exp2(at(edge, &Settings::depth) * sine(turnsAt(edge))));
        return (g - 1) / (g + 1);
    };
    const Ramp swept = Ramp::between(coefficient(0), coefficient(1));
    const Ramp feedback = ramp(&Settings::feedback);
    PhaserState now = state_;
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const float a = swept.at(frame);
        for (int side = 0; side < 2; ++side) {
            float x = dry[side][frame] + feedback.at(frame) * now.last[side];
            for (auto& allPass : now.allPasses) {
                const float y = a * x + allPass[side];
                allPass[side] = x - a * y;
                x = y;
            }
            wet[side][frame] = now.last[side] = x;
        }
    }
    state_ = now;
}

}  // namespace tutti::audio
