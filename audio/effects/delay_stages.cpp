#include "audio/effects/delay_stages.h"

#include <utility>

#include "base/within.h"

namespace tutti::audio {
namespace {

/// The most by which a swept delay changes in a block: enough for the whole line in one fade.
constexpr int kFastestSweep = 8 * kBlockFrames;
constexpr float kLongestEchoMs = 1500;
/// How far a horn's mouth moves towards the listener and away, as time.
constexpr float kHornReachMs = 0.45F;

}  // namespace

SweptLine::SweptLine(float longestDelay)
    : longest_(longestDelay + kUnwritten),
      memory_(static_cast<int>(longest_) + kBlockFrames, 2 * kBlockFrames + kFastestSweep) {}

void SweptLine::write(const Row& row) noexcept {
    std::ranges::copy(row, memory_.at(0));
    memory_.mirror(0);
    used_ = true;
}

void SweptLine::clear() noexcept {
    if (std::exchange(used_, false)) {
        memory_.clear();
    }
}

ChorusTap SweptLine::tap(float from, float to, int side) noexcept {
    // From three frames on, the interpolation reads nothing that comes later.
    from = within(from, 3, longest_);
    to = std::clamp(within(to, 3, longest_), from - kFastestSweep, from + kFastestSweep);
    return tapOn(memory_, Ramp::between(from, to), side == kLeft ? 1 : 0, side == kLeft ? 0 : 1);
}

Flanger::Flanger(const EffectContext& context)
    : Stage(context),
      kernels_(chorusKernelsFor(context.target)),
      lines_{SweptLine(framesOf(kLongestMs)), SweptLine(framesOf(kLongestMs))} {}

void Flanger::run(const Stereo& dry, Stereo& wet) noexcept {
    const auto play = [&](const Settings& settings, Stereo& rows) {
        const auto tap = [&](int side) {
            const auto delay = [&](int edge) {
                const float swing = 1 + sine(turnsAt(edge) + (side == kLeft ? 0 : settings.phase));
                return std::max(framesOf(settings.delayMs), SweptLine::kUnwritten) +
                       framesOf(settings.depthMs) * swing / 2;
            };
            return lines_[side].tap(delay(0), delay(1), side);
        };
        kernels_.play(std::array{tap(kLeft), tap(kRight)}, rows[kLeft].data(), rows[kRight].data());
    };
    play(to(), wet);
    Stereo old;
    if (fade_.moving()) {
        play(from(), old);
    }
    for (const int side : {kLeft, kRight}) {
        if (fade_.moving()) {
            buses_.blend(wet[side], fade_.between(0, 1), old[side], fade_.between(1, 0));
        }
        // What enters an empty line fades in, or it would arrive with an edge.
        Row fed = dry[side];
        buses_.blend(fed, fade_.between(fade_.from().blend == Blend{} ? 0 : 1, 1), wet[side],
                     ramp(&Settings::feedback));
        lines_[side].write(fed);
    }
}

Rotary::Rotary(const EffectContext& context)
    : Stage(context), kernels_(chorusKernelsFor(context.target)), horn_(framesOf(2 * kHornReachMs)) {}

void Rotary::turn() noexcept {
    const std::array wanted{to().hornHz, to().drumHz};
    constexpr std::array kSeconds{0.4F, 1.5F};
    for (std::size_t i = 0; i < speeds_.size(); ++i) {
        speeds_[i] = speeds_[i] < 0 ? wanted[i]
                                    : approach(speeds_[i], wanted[i], kBlockFrames / (kSeconds[i] * rate_));
    }
    turnAt(speeds_[0]);
    drumTurns_[0] = drumTurns_[1] - std::floor(drumTurns_[1]);
    drumTurns_[1] = drumTurns_[0] + speeds_[1] * kBlockFrames / rate_;
}

void Rotary::restart() noexcept {
    Stage::restart();
    speeds_ = {-1, -1};
    drumTurns_ = {};
}

void Rotary::advance() noexcept {
    Stage::advance();
    horn_.advance();
}

void Rotary::forget() noexcept {
    Stage::forget();
    horn_.clear();
}

void Rotary::run(const Stereo& dry, Stereo& wet) noexcept {
    constexpr float kCrossoverHz = 800;
    /// Between the two microphones, in turns.
    constexpr float kApart = 0.35F;
    constexpr float kHornSwing = 0.5F;
    constexpr float kDrumSwing = 0.3F;
    Row bass;
    Row treble;
    const float share = smoothing(kCrossoverHz);
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const float mono = (dry[kLeft][frame] + dry[kRight][frame]) / 2;
        bass[frame] = state_ += (mono - state_) * share;
        treble[frame] = mono - bass[frame];
    }
    horn_.write(treble);

    // 1 while a rotor faces the microphone, and -1 while it faces away.
    const auto facing = [&](float turns, int edge, int side) {
        return at(edge, &Settings::depth) * sine(turns + (side == kLeft ? 0 : kApart));
    };
    const auto tap = [&](int side) {
        const auto delay = [&](int edge) {
            return 3 + framesOf(kHornReachMs) * (1 - facing(turnsAt(edge), edge, side));
        };
        return horn_.tap(delay(0), delay(1), side);
    };
    kernels_.play(std::array{tap(kLeft), tap(kRight)}, wet[kLeft].data(), wet[kRight].data());
    for (const int side : {kLeft, kRight}) {
        const auto horn = [&](int edge) {
            return at(edge, &Settings::hornLevel) * (1 + kHornSwing * facing(turnsAt(edge), edge, side));
        };
        const auto drum = [&](int edge) {
            return at(edge, &Settings::drumLevel) * (1 + kDrumSwing * facing(-drumTurns_[edge], edge, side));
        };
        buses_.blend(wet[side], Ramp::between(horn(0), horn(1)), bass, Ramp::between(drum(0), drum(1)));
    }
}

Echo::Echo(const EffectContext& context)
    : Stage(context),
      lines_{EchoLine(static_cast<int>(framesOf(kLongestEchoMs)), context.pace),
             EchoLine(static_cast<int>(framesOf(kLongestEchoMs)), context.pace)} {}

void Echo::advance() noexcept {
    Stage::advance();
    std::ranges::for_each(lines_, &EchoLine::advance);
}

void Echo::forget() noexcept {
    Stage::forget();
    std::ranges::for_each(lines_, &EchoLine::clear);
}

float Echo::memoryMs() const noexcept {
    float longest = 0;
    for (const EchoSettings::Side& side : to().sides) {
        longest =
            std::max({longest, side.feedback.ms, std::ranges::max(side.taps, {}, &EchoSettings::Tap::ms).ms});
    }
    return 2 * longest;  // once round the loop, and then to a tap
}

void Echo::addTap(int side, EchoSettings::Tap first, EchoSettings::Tap last, Row& sum) const noexcept {
    const auto add = [&](float ms, Ramp level) {
        if (!level.isZero()) {
            Row delayed;
            lines_[side].read(std::max<int>(std::lround(framesOf(ms)), kBlockFrames), delayed);
            buses_.addScaled(delayed, level, sum);
        }
    };
    if (first.ms == last.ms) {
        add(last.ms, fade_.between(first.level, last.level));
    } else {
        add(first.ms, fade_.between(first.level, 0));
        add(last.ms, fade_.between(0, last.level));
    }
}

void Echo::run(const Stereo& dry, Stereo& wet) noexcept {
    Stereo returned{};
    wet = {};
    for (const int side : {kLeft, kRight}) {
        const EchoSettings::Side& first = from().sides[side];
        const EchoSettings::Side& last = to().sides[side];
        for (std::size_t tap = 0; tap < last.taps.size(); ++tap) {
            addTap(side, first.taps[tap], last.taps[tap], wet[side]);
        }
        addTap(side, first.feedback, last.feedback, returned[side]);
    }
    const float share = smoothing(at(0, &Settings::dampingHz));
    auto [left, right] = state_;
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        returned[kLeft][frame] = left += (returned[kLeft][frame] - left) * share;
        returned[kRight][frame] = right += (returned[kRight][frame] - right) * share;
    }
    state_ = {left, right};

    const Ramp cross = ramp(&Settings::cross);
    for (const int side : {kLeft, kRight}) {
        Row fed = returned[side];
        buses_.blend(fed, {1 - cross.start, -cross.step}, returned[1 - side], cross);
        for (const int source : {kLeft, kRight}) {
            // What enters an empty line fades in, or its echo would begin with an edge.
            const float first = fade_.from().blend == Blend{} ? 0 : from().sides[side].input[source];
            buses_.addScaled(dry[source], fade_.between(first, to().sides[side].input[source]), fed);
        }
        lines_[side].write(fed);
    }
}

}  // namespace tutti::audio
