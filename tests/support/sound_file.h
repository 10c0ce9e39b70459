#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "tests/support/sound.h"

namespace tutti::test {

struct SoundFile {
    Sound sound;
    /// libsndfile's SF_FORMAT_ bits.
    int format = 0;
};

/// Decodes a stereo file with libsndfile. Throws if it cannot.
SoundFile readSoundFile(const std::filesystem::path& path);

struct FileSpec {
    /// The right side may be empty.
    Sound sound;
    /// libsndfile's SF_FORMAT_ bits. 0 is 16-bit WAV.
    int format = 0;
    /// In frames, the end exclusive: in a smpl chunk, if it is a WAV or FLAC file.
    std::optional<std::array<unsigned, 2>> loop;
};

void writeSoundFile(const std::filesystem::path& path, const FileSpec& file);

}  // namespace tutti::test
