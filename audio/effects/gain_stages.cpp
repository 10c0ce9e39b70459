#include "audio/effects/gain_stages.h"

namespace tutti::audio {
namespace {

/// From 0 to 1. Edges are slopes, so that none clicks.
float waveAt(TremoloSettings::Wave wave, float turns) {
    using enum TremoloSettings::Wave;
    constexpr float kEdge = 0.12F;
    const float x = turns - std::floor(turns);
    const float triangle = 1 - std::abs(1 - 2 * x);
    const float rising = std::min(x / (1 - kEdge), (1 - x) / kEdge);
    switch (wave) {
    case Square:
        return std::clamp(0.5F + (triangle - 0.5F) / (2 * kEdge), 0.0F, 1.0F);
    case Sine:
        return (1 - std::cos(2 * std::numbers::pi_v<float> * x)) / 2;
    case Rising:
        return rising;
    case Falling:
        return 1 - rising;
    default:
        return triangle;
    }
}

}  // namespace

void Compressor::run(const Stereo& dry, Stereo& wet) noexcept {
    // The gain moves in straight lines, each towards what the level before it asked for.
    constexpr int kStep = 16;
    const float threshold = std::pow(10.0F, at(0, &Settings::thresholdDb) / 20);
    const float exponent = 1 / std::max(at(0, &Settings::ratio), 1.0F) - 1;
    const float attack = 1 - std::exp(-1 / std::max(framesOf(at(0, &Settings::attackMs)), 1.0F));
    const float release = 1 - std::exp(-1 / std::max(framesOf(at(0, &Settings::releaseMs)), 1.0F));
    auto [level, gain] = state_;
    for (int first = 0; first < kBlockFrames; first += kStep) {
        const float wanted = level > threshold ? std::pow(level / threshold, exponent) : 1;
        const float change = (wanted - gain) / kStep;
        for (int frame = first; frame < first + kStep; ++frame) {
            const float peak = std::max(std::abs(dry[kLeft][frame]), std::abs(dry[kRight][frame]));
            level += (peak - level) * (peak > level ? attack : release);
            gain += change;
            wet[kLeft][frame] = dry[kLeft][frame] * gain;
            wet[kRight][frame] = dry[kRight][frame] * gain;
        }
        gain = wanted;
    }
    state_ = {level, gain};
}

void Drive::run(const Stereo& dry, Stereo& wet) noexcept {
    constexpr float kSecondGain = 4;
    const Ramp mono = ramp(&Settings::mono);
    const Ramp hardness = ramp(&Settings::hardness);
    for (const int side : {kLeft, kRight}) {
        Row& row = wet[side] = dry[side];
        buses_.blend(row, {1 - mono.start / 2, -mono.step / 2}, dry[1 - side],
                     {mono.start / 2, mono.step / 2});
        buses_.blend(row, ramp(side == kLeft ? &Settings::leftGain : &Settings::rightGain), kSilentRows[0],
                     {});
        buses_.saturate(row, state_.last[side][0]);
        if (!hardness.isZero()) {
            Row harder = row;
            buses_.blend(harder, {kSecondGain, 0}, kSilentRows[0], {});
            buses_.saturate(harder, state_.last[side][1]);
            buses_.blend(row, {1 - hardness.start, -hardness.step}, harder, hardness);
        }
    }
    const auto cabinet = [&](int edge) {
        return StereoFilter::Tuning{.g = warped(at(edge, &Settings::toneHz)), .k = 1.2F, .low = 1};
    };
    state_.cabinet.run(cabinet(0), cabinet(1), wet);
}

void Tremolo::run(const Stereo& dry, Stereo& wet) noexcept {
    const Ramp progress = fade_.between(0, 1);
    for (const int side : {kLeft, kRight}) {
        const auto gain = [&](int edge) {
            const auto cut = [&](const Settings& settings) {
                return settings.depth *
                       waveAt(settings.wave, turnsAt(edge) + (side == kLeft ? 0 : settings.phase));
            };
            return 1 - std::lerp(cut(from()), cut(to()), progress.at(edge * kBlockFrames));
        };
        wet[side] = {};
        buses_.addScaled(dry[side], Ramp::between(gain(0), gain(1)), wet[side]);
    }
}

void Pan::run(const Stereo& dry, Stereo& wet) noexcept {
    wet = dry;
    buses_.blend(wet[kLeft], ramp(&Settings::leftToLeft), dry[kRight], ramp(&Settings::rightToLeft));
    buses_.blend(wet[kRight], ramp(&Settings::rightToRight), dry[kLeft], ramp(&Settings::leftToRight));
}

}  // namespace tutti::audio
