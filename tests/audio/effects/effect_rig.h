// Runs an effect over a whole signal, and measures what comes out.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "audio/effects/effect.h"
#include "base/units.h"
#include "tests/support/sound.h"

namespace tutti::test {

inline constexpr std::array kEffectRates{8000.0, 22050.0, 44100.0, 96000.0, 192000.0};

template <class Effect>
class EffectRig {
public:
    template <class Settings>
    explicit EffectRig(const Settings& settings, double rate = 44100,
                       audio::Target target = audio::bestTarget())
        : effect({rate, target}), wet{rate, {}, {}} {
        effect.set(settings);
    }

    /// Sends `send`, then silence, until `wet` is `seconds` long. The send is indexed as `wet` is.
    const Sound& runTo(double seconds, const std::vector<float>& send = {}) {
        while (wet.seconds() < seconds) {
            audio::Stereo in{};
            audio::Stereo out{};
            const std::size_t at = wet.left.size();
            if (at < send.size()) {
                std::copy_n(&send[at], std::min(in[0].size(), send.size() - at), in[0].begin());
                in[1] = in[0];
            }
            effect.process(firstFrame + static_cast<Frame>(at), audio::isSilent(in[0]) ? nullptr : &in, out);
            wet.left.insert(wet.left.end(), out[0].begin(), out[0].end());
            wet.right.insert(wet.right.end(), out[1].begin(), out[1].end());
        }
        return wet;
    }

    Effect effect;
    Sound wet;
    Frame firstFrame = 0;
};

/// From -1 for sides in opposite phase to 1 for mono.
inline double correlation(const Sound& sound, double from, double to) {
    const std::vector<double> left = sound.part(from, to);
    const std::vector<double> right = sound.swapped().part(from, to);
    double both = 0;
    double leftEnergy = 0;
    double rightEnergy = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        both += left[i] * right[i];
        leftEnergy += left[i] * left[i];
        rightEnergy += right[i] * right[i];
    }
    return both / std::sqrt(leftEnergy * rightEnergy);
}

/// The energy of the difference on both sides, in decibels relative to that of `reference`.
inline double errorBetween(const Sound& reference, const Sound& other) {
    double error = 0;
    double energy = 0;
    for (const auto side : {&Sound::left, &Sound::right}) {
        for (std::size_t i = 0; i < reference.left.size(); ++i) {
            const double value = (reference.*side)[i];
            const double difference = value - (other.*side)[i];
            error += difference * difference;
            energy += value * value;
        }
    }
    return decibels(std::sqrt(error / energy));
}

/// The time for 60 dB, from the slope between -5 and -35 dB of Schroeder's backward integral.
inline double decayTime(const Sound& response) {
    std::vector<double> remaining(response.left.size() + 1);
    for (std::size_t i = response.left.size(); i-- > 0;) {
        remaining[i] = remaining[i + 1] + static_cast<double>(response.left[i]) * response.left[i];
    }
    const auto reaching = [&](double level) {
        const double energy = remaining.front() * std::pow(10, level / 10);
        return std::ranges::find_if(remaining, [&](double left) { return left <= energy; });
    };
    return 2 * static_cast<double>(reaching(-35) - reaching(-5)) / response.rate;
}

/// Abel and Huang's echo density in the 20 ms around a time: the share of frames beyond one standard
/// deviation, relative to that of Gaussian noise. Separate echoes give nearly 0, a diffuse tail 1.
inline double echoDensity(const Sound& response, double seconds) {
    const double from = seconds - 0.01;
    const double to = seconds + 0.01;
    const double deviation = std::pow(10, response.level(from, to) / 20);
    const std::vector<double> window = response.part(from, to);
    const auto beyond = std::ranges::count_if(window, [&](double x) { return std::abs(x) > deviation; });
    return static_cast<double>(beyond) / static_cast<double>(window.size()) / std::erfc(std::sqrt(0.5));
}

/// The largest second difference, in which a jump stands out from a low tone.
inline double sharpestCorner(const Sound& sound, double from, double to) {
    const std::vector<double> x = sound.part(from, to);
    double sharpest = 0;
    for (std::size_t i = 2; i < x.size(); ++i) {
        sharpest = std::max(sharpest, std::abs(x[i] - 2 * x[i - 1] + x[i - 2]));
    }
    return sharpest;
}

}  // namespace tutti::test
