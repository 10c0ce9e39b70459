#pragma once

#include "audio/output/look_ahead_limiter.h"
#include "audio/target.h"
#include "base/os/atomic_file.h"
#include "base/units.h"
#include "engine/files/file_format.h"
#include "engine/files/sound_sink.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

namespace tutti::engine {

/// Writes stereo sound to an os::AtomicFile, so nothing replaces an earlier file until commit().
/// Errors are WriteError, and the constructor finds all that can be known in advance.
class AudioFileWriter {
public:
    /// The path "-" is standard output.
    AudioFileWriter(const std::filesystem::path& path, const FileFormat& format, audio::Target target);
    AudioFileWriter(const AudioFileWriter&) = delete;
    AudioFileWriter& operator=(const AudioFileWriter&) = delete;

    void write(const float* left, const float* right, int frames);
    /// Writes all that is left, after which a full disk cannot fail commit(). For files that belong together.
    void finish();
    /// The last call. It finishes if need be.
    void commit();

private:
    os::AtomicFile file_;
    std::unique_ptr<SoundSink> sink_;
    std::optional<audio::LookAheadLimiter> limiter_;
    Frame position_ = 0;
};

}  // namespace tutti::engine
