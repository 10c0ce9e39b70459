// Where finished sound goes, and the two ways in which AudioFileWriter fills a file.
#pragma once

#include "audio/target.h"
#include "base/os/atomic_file.h"
#include "base/units.h"
#include "engine/files/file_format.h"

#include <memory>

namespace tutti::engine {

class SoundSink {
public:
    /// The most that one write() takes. libsndfile's Vorbis encoder puts a whole write on the stack.
    static constexpr int kMaxFrames = 2048;

    virtual ~SoundSink() = default;
    virtual void write(const float* left, const float* right, int frames, Frame position) = 0;
    /// Leaves the file complete.
    virtual void finish() = 0;
};

/// Raw samples, or little-endian WAV. Neither needs to seek.
std::unique_ptr<SoundSink> makePcmSink(os::AtomicFile& file, const FileFormat& format, audio::Target target);
/// Any type, through libsndfile. All but Ogg need to seek.
std::unique_ptr<SoundSink> makeSndfileSink(os::AtomicFile& file, const FileFormat& format,
                                           audio::Target target);

}  // namespace tutti::engine
