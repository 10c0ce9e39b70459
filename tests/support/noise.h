#pragma once

#include <random>
#include <vector>

namespace tutti::test {

/// Uniform white noise, the same for the same seed.
inline std::vector<float> noise(int frames, float peak, unsigned seed = 1) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<float> uniform(-peak, peak);
    std::vector<float> samples(frames);
    for (float& sample : samples) {
        sample = uniform(random);
    }
    return samples;
}

}  // namespace tutti::test
