#include "midi/effects/plan.h"

#include <numbers>

namespace tutti::midi {

float stepped(int value, float first, std::initializer_list<Run> runs) noexcept {
    int from = 0;
    for (const Run run : runs) {
        first += run.step * static_cast<float>(std::clamp(value, from, run.upTo) - from);
        from = run.upTo;
    }
    return first;
}

void equalize(UnitPlan& plan, int place, const EqualizerSettings::Band& band) noexcept {
    constexpr float kMostDecibels = 12;
    if (band.decibels != 0) {
        auto& equalizer = plan.stage<EqualizerSettings>();
        equalizer.blend = blendOf(0, 1);
        equalizer.bands[place] = band;
        equalizer.bands[place].decibels = std::clamp(band.decibels, -kMostDecibels, kMostDecibels);
    }
}

std::array<float, 2> panGains(int position) noexcept {
    const float pan = std::clamp(signedOf(position) / 63, -1.0F, 1.0F);
    const auto gain = [](float towards) {
        return std::sin((1 + towards) * std::numbers::pi_v<float> / 4) * std::numbers::sqrt2_v<float>;
    };
    return pan == 0 ? std::array{1.0F, 1.0F} : std::array{gain(-pan), gain(pan)};
}

void setOutput(UnitPlan& plan, float level, int position) noexcept {
    auto& pan = plan.stage<PanSettings>();
    const auto [left, right] = panGains(position);
    pan.leftToLeft *= level * left;
    pan.rightToLeft *= level * left;
    pan.leftToRight *= level * right;
    pan.rightToRight *= level * right;
    pan.blend = {};
    pan.blend = pan == PanSettings{} ? Blend{} : blendOf(0, 1);
}

DriveSettings driveOf(float drive, float hardness, float toneHz, float level) noexcept {
    /// The peak of a loud part, on one side.
    constexpr float kLoud = 0.15F;
    const float gain = 4 * std::pow(60.0F, drive);
    const float clipped = std::lerp(gain * kLoud / std::hypot(1.0F, gain * kLoud), 1.0F, hardness);
    return {blendOf(0, level * kLoud / clipped), gain, gain, hardness, toneHz};
}

EchoSettings threeTaps(EchoSettings::Tap left, EchoSettings::Tap centre, EchoSettings::Tap right,
                       EchoSettings::Tap feedback) noexcept {
    return {.sides = {{{{0.5F, 0.5F}, {left, centre}, feedback}, {{0.5F, 0.5F}, {right, centre}, feedback}}}};
}

EchoSettings twoLines(float leftMs, float rightMs, float feedback) noexcept {
    return {.sides = {{{{1, 0}, {{{leftMs, 1}}}, {leftMs, feedback}},
                       {{0, 1}, {{{rightMs, 1}}}, {rightMs, feedback}}}}};
}

ReverbSettings reverbOf(float seconds, float damping, float level, float preDelayMs) noexcept {
    // The wet signal's power is this at two seconds, and grows as the root of the time.
    constexpr double kPower = 2;
    const double time = std::clamp(seconds, 0.25F, 12.0F);
    const double scale = std::sqrt(kPower * std::sqrt(time / 2) / ReverbSettings::power(time));
    return {.active = true,
            .roomSize = static_cast<float>(ReverbSettings::roomSizeOf(time)),
            .damping = std::clamp(damping, 0.0F, 1.0F),
            .width = 1,
            .level = static_cast<float>(level * scale),
            .preDelayMs = preDelayMs};
}

ChorusSettings chorusOf(float speedHz, float depthMs, float delayMs, float feedback, float level) noexcept {
    // With a full send, each side is 2.4 dB under the dry sound, and feedback adds to that. Much feedback
    // makes a flanger, which is one copy.
    const int voices = std::abs(feedback) > 0.6F ? 1 : 2;
    const double scale = 0.76 * kCentreGain / kFullSend / std::sqrt(ChorusSettings::power(voices));
    return {true, voices, static_cast<float>(level * scale), speedHz, depthMs, delayMs, feedback};
}

ChorusSettings gsChorusOf(float rate, float depth, float delayMs, float feedback, float level) noexcept {
    return chorusOf(rate * 0.122F, (depth + 1) / 3.2F, delayMs, feedback * 0.00763F, level);
}

}  // namespace tutti::midi
