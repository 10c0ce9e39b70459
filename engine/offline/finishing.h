// What is done to a render's sound on its way out: its level, and the mix to mono.
#pragma once

#include "audio/output/meter.h"
#include "engine/files/file_format.h"
#include "engine/files/sound_writer.h"
#include "engine/offline/renderer.h"

namespace tutti::engine {

struct RenderSummary {
    Frame frames = 0;
    double seconds = 0;
    /// Of the mix, after its level is set and before limiting, with full scale at 1.
    float peak = 0;
    int peakVoices = 0;
    /// Besides the Renderer's.
    std::vector<std::string> warnings;
};

/// A pass of a Renderer into a writer for each output.
class FinishedPass final : Sink {
public:
    /// If the job asks for a level, this first renders it once to measure it, which is the first half of the
    /// progress. The renderer and the writers must outlive it.
    FinishedPass(const Renderer& renderer, const FileFormat& format, std::vector<SoundWriter*> writers,
                 Progress progress);

    /// Renders at least that many frames more, or to the end, where it finishes the writers and returns
    /// false.
    bool advance(Frame frames = kEndless);
    /// So far.
    RenderSummary summary() const;

private:
    void setLevel(const FileFormat& format);
    void write(std::span<float* const> channels, int frames) override;

    const Renderer& renderer_;
    std::vector<SoundWriter*> writers_;
    const Progress progress_;
    audio::Meter meter_;
    /// Gets the mix while the loudness is measured.
    std::function<void(const float* left, const float* right, int frames)> listener_;
    float gain_ = 1;
    RenderSummary summary_;
    std::optional<Renderer::Pass> pass_;
};

}  // namespace tutti::engine
