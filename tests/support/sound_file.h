#pragma once

#include <filesystem>

#include "tests/support/sound.h"

namespace tutti::test {

struct SoundFile {
    Sound sound;
    /// libsndfile's SF_FORMAT_ bits.
    int format = 0;
};

/// Decodes a stereo file with libsndfile. Throws if it cannot.
SoundFile readSoundFile(const std::filesystem::path& path);

/// The largest difference between samples of either side; infinite if the lengths differ.
double largestDifference(const Sound& one, const Sound& other);

}  // namespace tutti::test
