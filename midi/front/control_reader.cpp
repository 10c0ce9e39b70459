#include "midi/front/control_reader.h"

#include <cmath>

#include "midi/event.h"

namespace tutti::midi {

using banks::Control;

float chanceOf(std::uint32_t seed, std::uint32_t region, std::uint32_t purpose) noexcept {
    // Each round of multiplying and folding spreads every bit further.
    std::uint64_t bits = (std::uint64_t{seed} << 32 | region << 12) ^ purpose;
    for (int round = 0; round < 3; ++round) {
        bits = (bits + 1) * 0x9E3779B97F4A7C15U;
        bits ^= bits >> 29;
    }
    return static_cast<float>(bits >> 40) * 0x1p-24F;
}

float ControlReader::position(Control control, std::uint32_t purpose) const noexcept {
    switch (control) {
    case Control::Bend:
        return tone_.lastExpression.value_or(channel_.expression()).bend - cc::kWideCentre;
    case Control::ChannelPressure:
        return tone_.lastExpression.value_or(channel_.expression()).pressure;
    case Control::KeyPressure:
        return channel_.keyPressure[tone_.playedKey];
    case Control::Velocity:
        return tone_.velocity;
    case Control::ReleaseVelocity:
        return cc::kCentre;
    case Control::Key:
        return tone_.key;
    case Control::Gate:
        return channel_.history.down.any() ? kHighestValue : 0;
    case Control::Random:
    case Control::BipolarRandom:
        return kHighestValue * chanceOf(tone_.seed, detail_.number, purpose);
    case Control::Alternate:
        return static_cast<float>(kHighestValue * (tone_.seed % 2));
    default: {
        const auto number = static_cast<int>(control);
        return channel_.sent[number] ? channel_.controllers[number] : detail_.preset->controllers[number];
    }
    }
}

float ControlReader::output(const banks::Route& route) const noexcept {
    const float place = position(route.control, route.target);
    const float share = route.control == Control::Bend
                            ? sourceOutput({.bipolar = true}, place + cc::kWideCentre, kHighestBend)
                        : route.control == Control::BipolarRandom ? 2 * place / kHighestValue - 1
                                                                  : place / kHighestValue;
    return !route.curve ? share
                        : along(detail_.preset->curve(*route.curve), kHighestValue * std::abs(share)) *
                              (share < 0 ? -1.0F : 1.0F);
}

float ControlReader::output(const banks::Crossfade& fade) const noexcept {
    const float place = position(fade.control);
    // A fade without length is open on its one position.
    const bool past = fade.rises ? place >= fade.high : place > fade.low;
    const float risen = fade.high > fade.low
                            ? std::clamp((place - fade.low) / (fade.high - fade.low), 0.0F, 1.0F)
                        : past ? 1.0F
                               : 0.0F;
    const float gain = fade.rises ? risen : 1 - risen;
    return fade.power ? std::sqrt(gain) : gain;
}

float ControlReader::along(const banks::ControlCurve& curve, float position) noexcept {
    const int below = std::clamp(static_cast<int>(position), 0, kHighestValue - 1);
    return std::lerp(curve[below], curve[below + 1], position - static_cast<float>(below));
}

}  // namespace tutti::midi
