#pragma once

#include <optional>

#include "audio/output/look_ahead_limiter.h"
#include "engine/files/sound_sink.h"

namespace tutti::engine {

/// Passes sound through a format's limiter, if it has one, to a SoundSink.
class SoundWriter {
public:
    SoundWriter(std::unique_ptr<SoundSink> sink, const FileFormat& format, audio::Target target);

    /// A mono format takes the left side.
    void write(const float* left, const float* right, int frames);
    /// Writes all that is left. Later calls do nothing.
    void finish();

private:
    std::unique_ptr<SoundSink> sink_;
    std::optional<audio::LookAheadLimiter> limiter_;
    Frame position_ = 0;
};

}  // namespace tutti::engine
