#pragma once

#include <optional>

#include "engine/files/audio_file_writer.h"
#include "engine/settings/settings.h"
#include "hosts/devices/output.h"

namespace tutti::devices {

/// Writes live sound to audio.file.name, or does nothing if that is empty. It waits for the disk, so it is
/// only for an output that keeps its own time. A failure while playing goes to the reporter.
class Recording {
public:
    Recording(engine::Settings settings, Reporter reporter)
        : settings_(std::move(settings)), reporter_(std::move(reporter)) {}
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;
    /// Completes the file.
    ~Recording();

    /// Throws WriteError or SettingError.
    void begin();
    void write(const float* left, const float* right, int frames) noexcept;

private:
    template <class Step>
    void attempt(Step step) noexcept;

    engine::Settings settings_;
    const Reporter reporter_;
    std::optional<engine::AudioFileWriter> file_;
};

}  // namespace tutti::devices
