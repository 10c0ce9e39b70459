// Measurements of rendered sound. Times are in seconds; what lies past the end counts as silence.
#pragma once

#include <span>
#include <vector>

#include "tests/support/bytes.h"

namespace tutti::test {

struct Sound {
    double rate = 44100;
    std::vector<float> left;
    std::vector<float> right;

    static Sound fromInterleaved(std::span<const float> samples, double rate);
    /// Of interleaved floats or 16-bit integers. What is left of a last frame is dropped.
    template <class Sample = float>
    static Sound fromRaw(std::string_view bytes, double rate = 44100) {
        std::vector<float> samples;
        for (const Sample sample :
             samplesIn<Sample>(bytes.substr(0, bytes.size() - bytes.size() % (2 * sizeof(Sample))))) {
            samples.push_back(static_cast<float>(sample) / (std::is_integral_v<Sample> ? 32768 : 1));
        }
        return fromInterleaved(samples, rate);
    }

    double seconds() const { return static_cast<double>(left.size()) / rate; }
    /// The same with the sides swapped, since all measurements look at the left.
    Sound swapped() const { return {rate, right, left}; }
    std::vector<double> part(double from, double to) const;
    /// RMS in dBFS; -200 for silence.
    double level(double from, double to) const;
    /// The amplitude of one partial in dBFS.
    double tone(double hertz, double from, double to) const;
    /// The frequency of the strongest partial.
    double pitch(double from, double to) const;
    /// The strongest partial that is not near `hertz`, in dBFS.
    double strongestBesides(double hertz, double from, double to) const;
};

/// `other` is at least as long.
Sound difference(Sound one, const Sound& other);
/// The largest difference between samples of either side; infinite if the lengths differ.
double largestDifference(const Sound& one, const Sound& other);

double decibels(double amplitude);
double centsBetween(double fromHertz, double toHertz);

}  // namespace tutti::test
