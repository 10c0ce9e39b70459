#include "tests/support/sound_file.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <stdexcept>

namespace tutti::test {

SoundFile readSoundFile(const std::filesystem::path& path) {
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info), sf_close);
    if (file == nullptr || info.channels != 2) {
        throw std::runtime_error(path.string() + ": " + (file ? "not stereo" : sf_strerror(nullptr)));
    }
    std::vector<float> samples;
    std::array<float, 4096> buffer{};
    while (const sf_count_t count = sf_read_float(file.get(), buffer.data(), buffer.size())) {
        samples.insert(samples.end(), buffer.begin(), buffer.begin() + count);
    }
    return {Sound::fromInterleaved(samples, info.samplerate), info.format};
}

double largestDifference(const Sound& one, const Sound& other) {
    if (one.left.size() != other.left.size()) {
        return HUGE_VAL;
    }
    double largest = 0;
    for (std::size_t i = 0; i < one.left.size(); ++i) {
        for (const double difference : {one.left[i] - other.left[i], one.right[i] - other.right[i]}) {
            largest = std::isnan(difference) ? HUGE_VAL : std::max(largest, std::abs(difference));
        }
    }
    return largest;
}

}  // namespace tutti::test
