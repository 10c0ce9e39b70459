#include "tests/support/sound.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

namespace tutti::test {
namespace {

using Complex = std::complex<double>;
constexpr double kTurn = 2 * std::numbers::pi;
/// Half the width of the window's main lobe, in bins of the unpadded transform.
constexpr double kLobeBins = 7;

/// Applies a window with side lobes under -150 dB, scaled so that a sine's bin holds its amplitude.
std::vector<double> windowed(std::vector<double> samples) {
    constexpr double kBeta = 20;
    double sum = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double x = (2 * static_cast<double>(i) + 1) / static_cast<double>(samples.size()) - 1;
        const double weight = std::exp(kBeta * (std::sqrt(1 - x * x) - 1));
        samples[i] *= weight;
        sum += weight;
    }
    for (double& sample : samples) {
        sample *= 2 / sum;
    }
    return samples;
}

/// Magnitudes from 0 Hz up to half the rate.
std::vector<double> spectrum(const std::vector<double>& samples) {
    const std::size_t size = std::bit_ceil(2 * samples.size());
    std::vector<Complex> from(samples.begin(), samples.end());
    from.resize(size);
    std::vector<Complex> to(size);
    for (std::size_t stride = 1; stride < size; stride *= 2) {  // Stockham's self-sorting transform
        for (std::size_t at = 0; at < size / 2; at += stride) {
            const Complex twiddle =
                std::polar(1.0, -kTurn * static_cast<double>(at) / static_cast<double>(size));
            for (std::size_t i = at; i < at + stride; ++i) {
                to[at + i] = from[i] + from[i + size / 2];
                to[at + i + stride] = (from[i] - from[i + size / 2]) * twiddle;
            }
        }
        from.swap(to);
    }
    std::vector<double> magnitudes(size / 2);
    for (std::size_t i = 0; i < magnitudes.size(); ++i) {
        magnitudes[i] = std::abs(from[i]);
    }
    return magnitudes;
}

}  // namespace

Sound Sound::fromInterleaved(std::span<const float> samples, double rate) {
    Sound sound{rate, {}, {}};
    for (std::size_t i = 0; i + 1 < samples.size(); i += 2) {
        sound.left.push_back(samples[i]);
        sound.right.push_back(samples[i + 1]);
    }
    return sound;
}

std::vector<double> Sound::part(double from, double to) const {
    const auto first = static_cast<std::size_t>(std::llround(from * rate));
    std::vector<double> samples(static_cast<std::size_t>(std::llround(to * rate)) - first);
    for (std::size_t i = 0; i < samples.size() && first + i < left.size(); ++i) {
        samples[i] = left[first + i];
    }
    return samples;
}

double Sound::level(double from, double to) const {
    const std::vector<double> samples = part(from, to);
    double energy = 0;
    for (const double sample : samples) {
        energy += sample * sample;
    }
    return decibels(std::sqrt(energy / static_cast<double>(samples.size())));
}

double Sound::tone(double hertz, double from, double to) const {
    const Complex turn = std::polar(1.0, kTurn * hertz / rate);
    Complex sum;
    for (const double sample : windowed(part(from, to))) {
        sum = sum * turn + sample;
    }
    return decibels(std::abs(sum));
}

double Sound::pitch(double from, double to) const {
    const std::vector<double> bins = spectrum(windowed(part(from, to)));
    const auto peak = std::max_element(bins.begin() + 1, bins.end() - 1);
    const double below = decibels(peak[-1]);
    const double above = decibels(peak[1]);
    const double offset = (below - above) / (2 * (below - 2 * decibels(*peak) + above));
    return (static_cast<double>(peak - bins.begin()) + offset) * rate / 2 / static_cast<double>(bins.size());
}

double Sound::strongestBesides(double hertz, double from, double to) const {
    const std::vector<double> bins = spectrum(windowed(part(from, to)));
    double strongest = 0;
    for (std::size_t i = 0; i < bins.size(); ++i) {
        const double binHertz = static_cast<double>(i) * rate / 2 / static_cast<double>(bins.size());
        if (std::abs(binHertz - hertz) > kLobeBins / (to - from)) {
            strongest = std::max(strongest, bins[i]);
        }
    }
    return decibels(strongest);
}

Sound difference(Sound one, const Sound& other) {
    std::ranges::transform(one.left, other.left, one.left.begin(), std::minus<>());
    std::ranges::transform(one.right, other.right, one.right.begin(), std::minus<>());
    return one;
}

double largestDifference(const Sound& one, const Sound& other) {
    if (one.left.size() != other.left.size()) {
        return HUGE_VAL;
    }
    double largest = 0;
    for (std::size_t i = 0; i < one.left.size(); ++i) {
        for (const double apart : {one.left[i] - other.left[i], one.right[i] - other.right[i]}) {
            largest = std::isnan(apart) ? HUGE_VAL : std::max(largest, std::abs(apart));
        }
    }
    return largest;
}

double decibels(double amplitude) {
    return 20 * std::log10(std::max(amplitude, 1e-10));
}

double centsBetween(double fromHertz, double toHertz) {
    return 1200 * std::log2(toHertz / fromHertz);
}

}  // namespace tutti::test
