#include "audio/voices/envelope.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "audio/voices/curves.h"

namespace tutti::audio {
namespace {

/// 96 dB.
constexpr float kFullFallDoublings = 15.945255F;
/// The length of a stage that does not end by itself. When it runs out, the stage is entered again.
constexpr float kEndless = 0x1p30F;

EnvelopeStage following(EnvelopeStage stage) {
    const bool endless = stage == EnvelopeStage::Sustain || stage == EnvelopeStage::Finished;
    return endless ? stage : static_cast<EnvelopeStage>(static_cast<int>(stage) + 1);
}

}  // namespace

float waitingFrames(Timecents time, float sampleRate) noexcept {
    return time <= kShortestTime ? 0 : std::exp2(time / 1200) * sampleRate;
}

void Envelope::start(const EnvelopeParams& params, Fall fall, float sampleRate, int wait) noexcept {
    *this = {};
    params_ = params;
    fall_ = fall;
    sampleRate_ = sampleRate;
    stage_ = EnvelopeStage::Delay;
    const auto delay = static_cast<int>(waitingFrames(params.delay, sampleRate));
    entered_ = delay > 0 ? 1 : 0;
    framesLeft_ = wait + delay;
    if (framesLeft_ == 0) {
        enter(EnvelopeStage::Attack);
    }
}

void Envelope::update(const EnvelopeParams& params) noexcept {
    if (fading_ || params == params_) {
        return;
    }
    params_ = params;
    if (stage_ == EnvelopeStage::Sustain) {
        enter(EnvelopeStage::Decay);
    } else if (stage_ != EnvelopeStage::Delay && stage_ != EnvelopeStage::Hold) {
        enter(stage_);
    }
}

void Envelope::retrigger() noexcept {
    if (stage_ > EnvelopeStage::Attack && stage_ < EnvelopeStage::Release) {
        enter(EnvelopeStage::Attack);
    }
}

void Envelope::release() noexcept {
    if (stage_ >= EnvelopeStage::Release) {
        return;
    }
    if (attacksInCurve()) {
        level_ = convexAttack(level_);
    }
    enter(EnvelopeStage::Release);
}

void Envelope::fade(Timecents time, float steepness) noexcept {
    if (stage_ != EnvelopeStage::Finished) {
        steepness_ = stage_ != EnvelopeStage::Release || time < params_.release ? steepness : 0;
        params_.release = stage_ == EnvelopeStage::Release ? std::min(time, params_.release) : time;
        fading_ = true;
        enter(EnvelopeStage::Release);
    }
}

void Envelope::advance(int frames) noexcept {
    while (frames > 0) {
        const int run = std::min(frames, framesLeft_);
        frames -= run;
        framesLeft_ -= run;
        if (doublingsPerFrame_ != 0) {
            level_ = floor_ + (level_ - floor_) * std::exp2(doublingsPerFrame_ * static_cast<float>(run));
        }
        level_ += changePerFrame_ * static_cast<float>(run);
        if (framesLeft_ == 0) {
            enter(following(stage_));
        }
    }
}

void Envelope::draw(Row& row, int at, float levelAt) const noexcept {
    Envelope ahead = *this;
    while (at < kBlockFrames) {
        const int run = std::min(kBlockFrames - at, ahead.framesLeft_);
        ahead.advance(run);
        const float slope = (ahead.level_ - levelAt) / static_cast<float>(run);
        for (int i = 0; i < run; ++i) {
            row[at + i] = levelAt + slope * static_cast<float>(i);
        }
        at += run;
        levelAt = ahead.level_;
    }
}

void Envelope::load(const EnvelopeLanes& lanes, int lane) noexcept {
    level_ = lanes.level[lane];
    framesLeft_ = lanes.framesLeft[lane];
}

void Envelope::store(EnvelopeLanes& lanes, int lane) const noexcept {
    lanes.level[lane] = level_;
    lanes.factor[lane] = doublingsPerFrame_ != 0 ? std::exp2(doublingsPerFrame_ * kBlockFrames) : 1;
    lanes.change[lane] = changePerFrame_ * kBlockFrames + floor_ * (1 - lanes.factor[lane]);
    lanes.framesLeft[lane] = framesLeft_;
}

unsigned Envelope::takeEntered() noexcept {
    return std::exchange(entered_, 0);
}

void Envelope::enter(EnvelopeStage stage) noexcept {
    if (stage_ == EnvelopeStage::Delay && stage == EnvelopeStage::Attack) {
        level_ = params_.start;
    }
    for (;; stage = following(stage)) {
        floor_ = 0;
        changePerFrame_ = 0;
        doublingsPerFrame_ = 0;
        framesLeft_ = static_cast<std::int32_t>(std::clamp(plan(stage), 0.0F, kEndless));
        if (framesLeft_ > 0) {
            break;
        }
    }
    // A volume that has decayed to nothing has no reason to go on.
    if (stage == EnvelopeStage::Sustain && fall_ == Fall::Exponential && params_.sustainDrop >= 1) {
        stage = EnvelopeStage::Finished;
        level_ = 0;
    }
    if (stage != stage_) {
        entered_ |= 1U << static_cast<int>(stage);
    }
    stage_ = stage;
}

float Envelope::plan(EnvelopeStage stage) noexcept {
    switch (stage) {
    case EnvelopeStage::Attack: {
        const float frames = std::floor((1 - level_) * framesOf(params_.attack));
        changePerFrame_ = (1 - level_) / std::max(frames, 1.0F);
        return frames;
    }
    case EnvelopeStage::Hold:
        level_ = 1;
        return waitingFrames(params_.hold, sampleRate_);
    case EnvelopeStage::Decay:
        return planFall(params_.decay, params_.sustainDrop);
    case EnvelopeStage::Sustain:
        level_ = std::min(level_, levelAfter(params_.sustainDrop));
        return kEndless;
    case EnvelopeStage::Release:
        return steepness_ > 0 && fall_ == Fall::Exponential ? planShapedFade() : planFall(params_.release, 1);
    default:
        level_ = 0;
        return kEndless;
    }
}

float Envelope::planShapedFade() noexcept {
    const float frames = framesOf(params_.release);
    floor_ = -level_ / std::expm1(steepness_);
    doublingsPerFrame_ = -steepness_ * std::numbers::log2e_v<float> / frames;
    return level_ > 0 ? frames : 0;
}

float Envelope::planFall(Timecents time, float drop) noexcept {
    const float fullFrames = framesOf(time);
    if (fall_ != Fall::Exponential) {
        changePerFrame_ = -1 / fullFrames;
        return (level_ - (1 - drop)) * fullFrames;
    }
    doublingsPerFrame_ = -kFullFallDoublings / fullFrames;
    return level_ > 0 ? (drop + std::log2(level_) / kFullFallDoublings) * fullFrames : 0;
}

float Envelope::framesOf(Timecents time) const noexcept {
    return std::exp2(time / 1200) * sampleRate_;
}

float Envelope::levelAfter(float drop) const noexcept {
    return fall_ != Fall::Exponential ? 1 - drop : std::exp2(-drop * kFullFallDoublings);
}

}  // namespace tutti::audio
