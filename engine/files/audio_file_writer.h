#pragma once

#include <filesystem>

#include "engine/files/sound_writer.h"

namespace tutti::engine {

/// Writes sound to an os::AtomicFile, so nothing replaces an earlier file until commit().
/// Errors are WriteError, and the constructor finds all that can be known in advance.
class AudioFileWriter {
public:
    /// The path "-" is standard output.
    AudioFileWriter(const std::filesystem::path& path, const FileFormat& format, audio::Target target);
    AudioFileWriter(const AudioFileWriter&) = delete;
    AudioFileWriter& operator=(const AudioFileWriter&) = delete;

    SoundWriter& writer() noexcept { return writer_; }
    void write(const float* left, const float* right, int frames) { writer_.write(left, right, frames); }
    /// Writes all that is left, after which a full disk cannot fail commit(). For files that belong together.
    void finish() { writer_.finish(); }
    /// The last call. It finishes if need be.
    void commit();

private:
    os::AtomicFile file_;
    SoundWriter writer_;
};

}  // namespace tutti::engine
